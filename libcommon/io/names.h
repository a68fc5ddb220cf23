/* A growing list of strings, which it owns. A zeroed Names is empty. */
#ifndef RAGGED_IO_NAMES_H
#define RAGGED_IO_NAMES_H

typedef struct {
    char **items;
    int count;
} Names;

/* Appends a copy. */
void names_add(Names *names, const char *name);

/* The position of an exact match, or -1. */
int names_find(const Names *names, const char *name);

/* The item that `name` is most likely a misspelling of, or NULL if none is close. */
const char *names_nearest(const Names *names, const char *name);

/* The items as one new string. */
char *names_join(const Names *names, const char *separator);

/* Leaves the list empty. */
void names_free(Names *names);

#endif
