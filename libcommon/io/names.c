#include "io/names.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void names_take(Names *names, char *name)
{
    const bool full = (names->count & (names->count - 1)) == 0; /* capacities are powers of 2 */
    if (full)
        names->items = memory_resize(names->items, 2 * (size_t)names->count + 1, sizeof(char *));
    names->items[names->count++] = name;
}

void names_add(Names *names, const char *name)
{
    names_take(names, memory_format("%s", name));
}

void names_extend(Names *names, const Names *more)
{
    for (int i = 0; i < more->count; i++)
        names_add(names, more->items[i]);
}

void names_split(Names *names, const char *text, const char *separators)
{
    while (*(text += strspn(text, separators))) {
        const int length = (int)strcspn(text, separators);
        names_take(names, memory_format("%.*s", length, text));
        text += length;
    }
}

int names_find(const Names *names, const char *name)
{
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return i;
    return -1;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, without regard to case. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t length = strlen(b);
    size_t *row = NEW(size_t, length + 1);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const bool differ = tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]);
            const size_t best = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    const size_t distance = row[length];
    free(row);
    return distance;
}

const char *names_nearest(const Names *names, const char *name)
{
    const char *nearest = NULL;
    size_t least = strlen(name) / 2 + 1;
    for (int i = 0; i < names->count; i++) {
        const size_t distance = edit_distance(name, names->items[i]);
        if (distance < least) {
            least = distance;
            nearest = names->items[i];
        }
    }
    return nearest;
}

char *names_join(const Names *names, const char *separator)
{
    size_t length = 0;
    for (int i = 0; i < names->count; i++)
        length += strlen(names->items[i]) + strlen(separator);
    char *joined = NEW(char, length + 1);
    char *end = joined;
    for (int i = 0; i < names->count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), names->items[i]);
    return joined;
}

void names_free(Names *names)
{
    for (int i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    *names = (Names){0};
}
