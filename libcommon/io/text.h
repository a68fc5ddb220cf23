/* Text files as editors and spreadsheets save them. */
#ifndef RAGGED_IO_TEXT_H
#define RAGGED_IO_TEXT_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    const char *name; /* for messages; borrowed */
    char *bytes;      /* followed by a NUL */
    size_t size;
} Text;

/* Reads a file of at most `limit` bytes. NULL or "-" is standard input. Always call text_free. */
bool text_read(Text *text, const char *path, size_t limit, Error *error);

/*
 * Converts to UTF-8 with '\n' line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or,
 * failing those, Windows-1252. Refuses what is not text.
 */
bool text_decode(Text *text, Error *error);

void text_free(Text *text);

#endif
