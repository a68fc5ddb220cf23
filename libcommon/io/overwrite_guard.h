/*
 * The files that a tool reads and writes, kept so that no output replaces an input or another
 * output under any of its names. text_read, store_open and output_begin call the guard themselves.
 * NULL or "-" is the standard stream. Pipes and devices never clash. For one thread only.
 */
#ifndef RAGGED_IO_OVERWRITE_GUARD_H
#define RAGGED_IO_OVERWRITE_GUARD_H

#include "base/error.h"

/* Files are checked only between these two calls, which tool_start and tool_finish make. */
void guard_begin(void);
void guard_end(void);

/* Lasts to the end. Fails if the file is being written, or standard output goes to it. */
bool guard_input(const char *path, Error *error);

/* Fails if the file is an input, or is being written already. It need not exist yet. */
bool guard_output(const char *path, Error *error);

/* Fails if an output has turned out to be an input, even one that the tool could do without. */
bool guard_confirm(const char *path, Error *error);

/* Ends a successful guard_output: the tool may now read the file, or write it again. */
void guard_release(const char *path);

/* Takes back a guard_input: the file was only looked at, to see whether it may be replaced. */
void guard_withdraw(const char *path);

#endif
