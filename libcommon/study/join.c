#include "study/join.h"

#include "base/memory.h"
#include "base/note.h"
#include "io/file.h"

#include <stdlib.h>
#include <string.h>

/* As 2020-05/balanced. The rows of a run are together. */
static Names runs_in(const Names *lines)
{
    Names runs = {0};
    for (int i = 1; i < lines->count; i++) {
        Names cells = {0};
        names_split(&cells, lines->items[i], ",");
        char *run = cells.count < 2 ? NULL : memory_format("%s/%s", cells.items[0], cells.items[1]);
        if (run && (runs.count == 0 || strcmp(run, runs.items[runs.count - 1]) != 0))
            names_add(&runs, run);
        free(run);
        names_free(&cells);
    }
    return runs;
}

static void note_lost(const char *table, const Names *old_lines, const Names *parts)
{
    Names before = runs_in(old_lines), lost = {0};
    for (int i = 0; i < before.count; i++) {
        char *part = memory_format("%s/", before.items[i]);
        bool kept = false;
        for (int k = 0; !kept && k < parts->count; k++)
            kept = strncmp(parts->items[k], part, strlen(part)) == 0;
        if (!kept)
            names_add(&lost, before.items[i]);
        free(part);
    }
    if (lost.count)
        note_print(
            "%s no longer holds %d of its runs, from %s to %s; their folders are kept, and a "
            "wider FROM, TO or PANELS brings back those that finished",
            table, lost.count, lost.items[0], lost.items[lost.count - 1]);
    names_free(&lost);
    names_free(&before);
}

static int count_commas(const char *header)
{
    int count = 0;
    for (; *header; header++)
        count += *header == ',';
    return count;
}

/* Parts that an earlier release wrote lack the last columns, and get empty fields for them. */
static void add_part(Names *joined, const Names *lines, const char *header)
{
    const int lacking = count_commas(header) - count_commas(lines->items[0]);
    char *empty = NEW(char, lacking > 0 ? lacking + 1 : 1);
    memset(empty, ',', lacking > 0 ? lacking : 0);
    for (int i = 1; i < lines->count; i++)
        names_take(joined, memory_format("%s%s", lines->items[i], empty));
    free(empty);
}

bool join_tables(const char *table, const Names *parts, Error *error)
{
    Names old_lines = file_lines(table), joined = {0};
    Names newest = parts->count ? file_lines(parts->items[parts->count - 1]) : (Names){0};
    names_add(&joined, newest.count ? newest.items[0] : "");
    names_free(&newest);
    bool ok = true;
    for (int k = 0; ok && k < parts->count; k++) {
        Names lines = file_lines(parts->items[k]);
        ok = lines.count ||
             FAIL(error, "%s: is empty; delete it and run this again", parts->items[k]);
        if (ok)
            add_part(&joined, &lines, joined.items[0]);
        names_free(&lines);
    }
    ok = ok && file_write_lines(table, &joined, error);
    if (ok && strcmp(table, "realtime.csv") == 0)
        note_lost(table, &old_lines, parts);
    names_free(&joined);
    names_free(&old_lines);
    return ok;
}
