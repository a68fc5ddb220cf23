#include "panel/series.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static int fold(char c)
{
    const unsigned char byte = (unsigned char)c;
    return byte == '\0' || byte == '_' || byte > 127 || isalnum(byte) ? tolower(byte) : '.';
}

/* Folds one character, and moves past it. A no-break space is a space. */
static int next_folded(const char **name)
{
    static const char *const spaces[] = {"\u00A0", "\u202F"};
    for (size_t k = 0; (unsigned char)**name > 127 && k < COUNT_OF(spaces); k++)
        if (strncmp(*name, spaces[k], strlen(spaces[k])) == 0) {
            *name += strlen(spaces[k]);
            return fold(' ');
        }
    return fold(*(*name)++);
}

static const char *without_r_prefix(const char *name)
{
    return fold(name[0]) == 'x' && name[1] && !isalpha((unsigned char)name[1]) ? name + 1 : name;
}

static int compare_names(const char *a, const char *b)
{
    a = without_r_prefix(a);
    b = without_r_prefix(b);
    for (;;) {
        const int x = next_folded(&a), y = next_folded(&b);
        if (x != y || x == '\0')
            return x - y;
    }
}

bool series_names_match(const char *a, const char *b)
{
    return compare_names(a, b) == 0;
}

int series_find(const Names *series, const char *name)
{
    int position = names_find(series, name);
    for (int i = 0; position < 0 && i < series->count; i++)
        if (series_names_match(series->items[i], name))
            position = i;
    return position;
}

bool series_require(const Names *series, const char *name, int *position, Error *error)
{
    *position = series_find(series, name);
    if (*position >= 0)
        return true;
    const char *nearest = names_nearest(series, name);
    if (nearest)
        return FAIL(error, "there is no series \"%s\"; did you mean \"%s\"?", name, nearest);
    return FAIL(error, "there is no series \"%s\"; use a name from the file's header", name);
}

bool series_strip_optional(char *name)
{
    const size_t length = strlen(name);
    const bool optional = length > 0 && name[length - 1] == '?';
    name[length - optional] = '\0';
    return optional;
}

bool series_mark(const Names *series, const Names *names, const char *flag, bool *marked,
                 Error *error)
{
    for (int k = 0; k < names->count; k++) {
        char *name = memory_format("%s", names->items[k]);
        const bool optional = series_strip_optional(name);
        int position;
        const bool found = series_require(series, name, &position, error);
        free(name);
        if (found)
            marked[position] = true;
        else if (!optional)
            return FAIL_IN(error, "%s", flag);
    }
    return true;
}

int series_count_kept(const bool *dropped, int n_series)
{
    int kept = 0;
    for (int i = 0; i < n_series; i++)
        kept += !dropped[i];
    return kept;
}

static int compare_positions(const void *a, const void *b, void *names)
{
    const int i = *(const int *)a, j = *(const int *)b;
    const int order = compare_names(((char **)names)[i], ((char **)names)[j]);
    return order ? order : i - j;
}

bool series_find_duplicate(const Names *series, int *first, int *second)
{
    int *sorted = NEW(int, series->count);
    for (int i = 0; i < series->count; i++)
        sorted[i] = i;
    qsort_r(sorted, (size_t)series->count, sizeof *sorted, compare_positions, series->items);
    bool found = false;
    for (int i = 1; !found && i < series->count; i++) {
        *first = sorted[i - 1];
        *second = sorted[i];
        found = series_names_match(series->items[*first], series->items[*second]);
    }
    free(sorted);
    return found;
}
