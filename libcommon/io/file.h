/* Small questions about files and folders. None of them makes a file an input of the tool. */
#ifndef RAGGED_IO_FILE_H
#define RAGGED_IO_FILE_H

#include "base/error.h"
#include "io/names.h"

#include <stddef.h>

/* These follow links. */
bool file_is_regular(const char *path);
bool file_is_folder(const char *path);

/* Whether both exist, and are one file. */
bool file_is_same(const char *path, const char *other);

/* Whether FOLDER/NAME exists. */
bool file_exists_in(const char *folder, const char *name);

/* When it was last written, in seconds since 1970; 0 if it is absent. */
double file_time(const char *path);

/* Appends the names in a folder that match a shell pattern, sorted. Failure sets errno. */
bool file_list(const char *folder, const char *pattern, Names *names);

/* The lines that are not empty; none if the file cannot be read. */
Names file_lines(const char *path);

/* Whether the file holds exactly these bytes. */
bool file_holds(const char *path, const char *bytes, size_t size);

/* Whole or not at all. */
bool file_write(const char *path, const char *bytes, size_t size, Error *error);
bool file_write_lines(const char *path, const Names *lines, Error *error);

#endif
