/* Settings files laid over one another. */
#ifndef RAGGED_IO_SETTINGS_MERGE_H
#define RAGGED_IO_SETTINGS_MERGE_H

#include "base/error.h"

#include <jansson.h>

/* Gives `settings` each setting of `later`, whose values it then shares. */
void settings_lay_over(json_t *settings, json_t *later);

/* The same for those of a file, a preset or, for "-", standard input. */
bool settings_merge(json_t *settings, const char *name, Error *error);

/* As an indented file. NULL is standard output. */
bool settings_write(const json_t *settings, const char *path, Error *error);

#endif
