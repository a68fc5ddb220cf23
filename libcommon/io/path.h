/* The path of an object inside a group of a store. */
#ifndef RAGGED_IO_PATH_H
#define RAGGED_IO_PATH_H

#include <stdio.h>

/* Returned by value, for use in a call: store_has(store, path_in("/factor", "mean").text). */
typedef struct {
    char text[512];
} Path;

/* A path too long to hold comes back empty, and so names nothing. */
static inline Path path_in(const char *group, const char *name)
{
    Path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", group, name) >= (int)sizeof path.text)
        path.text[0] = '\0';
    return path;
}

#endif
