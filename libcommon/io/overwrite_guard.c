#include "io/overwrite_guard.h"

#include "base/memory.h"
#include "io/names.h"
#include "io/temporary.h"

#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static bool checking;
static Names inputs, outputs;

/* A file, or the name in a folder that a file will have. */
typedef struct {
    bool known;
    struct stat status;      /* of the file, or else of the folder */
    char name[NAME_MAX + 1]; /* empty if the file exists */
} Place;

/* Where a chain of symbolic links ends, though nothing may be there. A new string. */
static char *follow_links(const char *path)
{
    char *end = memory_format("%s", path), target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        const int length = (int)readlink(end, target, sizeof target);
        if (length <= 0)
            break;
        char *next = target[0] == '/' ? memory_format("%.*s", length, target)
                                      : memory_format("%s/%.*s", dirname(end), length, target);
        free(end);
        end = next;
    }
    return end;
}

static Place place_of(const char *path, int standard_stream)
{
    Place place = {0};
    const bool standard = path_is_standard(path);
    if ((standard ? fstat(standard_stream, &place.status) : stat(path, &place.status)) == 0) {
        place.known = S_ISREG(place.status.st_mode);
    } else if (!standard) {
        char *end = follow_links(path);
        const char *slash = strrchr(end, '/');
        (void)snprintf(place.name, sizeof place.name, "%s", slash ? slash + 1 : end);
        place.known = stat(dirname(end), &place.status) == 0;
        free(end);
    }
    return place;
}

static bool same_place(const Place *a, const Place *b)
{
    return a->known && b->known && a->status.st_dev == b->status.st_dev &&
           a->status.st_ino == b->status.st_ino && strcmp(a->name, b->name) == 0;
}

/* Paths are looked up afresh, since a deleted file's number may have gone to a new one. */
static const char *find(const Names *paths, int standard_stream, const Place *wanted)
{
    for (int i = 0; i < paths->count; i++) {
        const Place place = place_of(paths->items[i], standard_stream);
        if (same_place(&place, wanted))
            return paths->items[i];
    }
    return NULL;
}

static const char *output_name(const char *path)
{
    return path_is_standard(path) ? "standard output" : path;
}

static bool would_destroy(const char *output, const char *input, Error *error)
{
    return FAIL(error, "%s: is also an input (%s), which would be lost; write somewhere else",
                output_name(output), path_is_standard(input) ? "standard input" : input);
}

void guard_begin(void)
{
    checking = true;
}

void guard_end(void)
{
    checking = false;
    names_free(&inputs);
    names_free(&outputs);
}

bool guard_input(const char *path, Error *error)
{
    if (!checking)
        return true;
    const Place place = place_of(path, STDIN_FILENO), printed = place_of(NULL, STDOUT_FILENO);
    if (place.name[0]) /* its reader will say that it is absent */
        return true;
    const char *output = same_place(&place, &printed) ? "-" : find(&outputs, STDOUT_FILENO, &place);
    names_add(&inputs, path ? path : "-");
    return !output || would_destroy(output, path, error);
}

bool guard_confirm(const char *path, Error *error)
{
    const Place place = place_of(path, STDOUT_FILENO);
    const char *input = find(&inputs, STDIN_FILENO, &place);
    return !input || would_destroy(path, input, error);
}

bool guard_output(const char *path, Error *error)
{
    if (!checking)
        return true;
    if (!guard_confirm(path, error))
        return false;
    const Place place = place_of(path, STDOUT_FILENO);
    const char *other = find(&outputs, STDOUT_FILENO, &place);
    if (other)
        return FAIL(error, "%s: is also another output (%s); give each a name of its own",
                    output_name(path), output_name(other));
    names_add(&outputs, path ? path : "-");
    return true;
}

static void remove_path(Names *paths, const char *path)
{
    const int at = names_find(paths, path ? path : "-");
    if (at < 0)
        return;
    free(paths->items[at]);
    paths->items[at] = paths->items[--paths->count];
}

void guard_release(const char *path)
{
    remove_path(&outputs, path);
}

void guard_withdraw(const char *path)
{
    remove_path(&inputs, path);
}
