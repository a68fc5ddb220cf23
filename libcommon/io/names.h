/* A growing list of strings, which it owns. A zeroed Names is empty. */
#ifndef RAGGED_IO_NAMES_H
#define RAGGED_IO_NAMES_H

typedef struct {
    char **items;
    int count;
} Names;

/* A list to read, which owns nothing: NAMES("make", "-n"). */
#define NAMES(...)                                                                                 \
    ((Names){(char **)(const char *[]){__VA_ARGS__},                                               \
             sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)})

/* Appends a copy; or copies of all of another list. */
void names_add(Names *names, const char *name);
void names_extend(Names *names, const Names *more);

/* Appends a string from the heap, and takes it over. */
void names_take(Names *names, char *name);

/* Appends the parts of `text` between any of the separators, but for empty ones. */
void names_split(Names *names, const char *text, const char *separators);

/* The position of an exact match, or -1. */
int names_find(const Names *names, const char *name);

/* The item that `name` is most likely a misspelling of, or NULL if none is close. */
const char *names_nearest(const Names *names, const char *name);

/* The items as one new string. */
char *names_join(const Names *names, const char *separator);

/* Leaves the list empty. */
void names_free(Names *names);

#endif
