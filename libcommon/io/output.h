/*
 * A file that is whole or absent. It is written under a temporary name beside its target and
 * then renamed; for standard output, a pipe or a device it is kept in $TMPDIR and then copied.
 * The temporary file is removed on failure, on exit and on SIGINT, SIGTERM and SIGHUP.
 */
#ifndef RAGGED_IO_OUTPUT_H
#define RAGGED_IO_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct Output Output;

/* NULL or "-" is standard output. Refuses an input of the tool, as io/overwrite_guard.h says. */
Output *output_begin(const char *path, Error *error);

/* Write through either the stream or the path. Write errors show at output_commit. */
FILE *output_stream(const Output *output);
const char *output_temporary_path(const Output *output);

/* Shows them now, for a caller that has other files to put in place first. */
bool output_flush(const Output *output, Error *error);

bool output_commit(Output *output, Error *error);

/* Discards what was not committed. Accepts NULL. */
void output_close(Output *output);

/* As mkdir -p. */
bool output_make_folder(const char *path, Error *error);

#endif
