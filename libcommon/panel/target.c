#include "panel/target.h"

#include "base/include_file.h"
#include "base/memory.h"
#include "io/attribute.h"
#include "panel/notes.h"
#include "panel/series.h"

#include <stdlib.h>
#include <string.h>

INCLUDE_FILE(usual_targets, "pipelines/presets/targets.txt");

int targets_find(const Targets *targets, int series)
{
    for (int k = 0; k < targets->count; k++)
        if (targets->series[k] == series)
            return k;
    return -1;
}

int targets_find_default(const Names *series)
{
    Names usual = {0};
    names_split(&usual, usual_targets, "\n");
    int found = -1;
    for (int k = 0; found < 0 && k < usual.count; k++)
        found = series_find(series, usual.items[k]);
    names_free(&usual);
    return found;
}

static bool is_kept(const bool *dropped, int series)
{
    return series >= 0 && !(dropped && dropped[series]);
}

static void add(Targets *targets, int series)
{
    if (targets_find(targets, series) < 0)
        targets->series[targets->count++] = series;
}

/* The first `most` of the names, one on each line, that the panel keeps. */
static Targets listed(const Panel *panel, const bool *dropped, const char *lines, int most)
{
    Targets targets = {0};
    char *text = memory_format("%s", lines);
    for (char *rest = text; rest && targets.count < most;) {
        const int series = panel_find_series(panel, strsep(&rest, "\n"));
        if (is_kept(dropped, series))
            add(&targets, series);
    }
    free(text);
    return targets;
}

static Targets only_quarterly(const Panel *panel, const bool *dropped)
{
    Targets targets = {0};
    for (int i = 0; i < panel->n_series; i++) {
        if (!is_kept(dropped, i) || panel->frequency[i] != QUARTERLY)
            continue;
        if (targets.count > 0)
            return (Targets){0};
        add(&targets, i);
    }
    return targets;
}

static Targets stored_or_default(const Panel *panel, const Store *store, const bool *dropped)
{
    char *stored = store ? store_get_text(store, "/panel", "targets") : NULL;
    Targets targets = stored ? listed(panel, dropped, stored, MOST_TARGETS) : (Targets){0};
    const bool has_none = stored && !*stored;
    free(stored);
    if (has_none)
        return targets;
    if (targets.count == 0)
        targets = listed(panel, dropped, usual_targets, 1);
    return targets.count > 0 ? targets : only_quarterly(panel, dropped);
}

Targets targets_read(const Panel *panel, const Store *store)
{
    return stored_or_default(panel, store, NULL);
}

/* The first few series whose names hold `part`, or for NULL the quarterly ones. A new string. */
static char *offer(const Panel *panel, const bool *dropped, const char *part)
{
    enum { MOST_OFFERED = 5 };
    Names names = {0};
    for (int i = 0; i < panel->n_series && names.count <= MOST_OFFERED; i++) {
        const char *name = panel->series.items[i];
        if (!dropped[i] &&
            (part ? strcasestr(name, part) != NULL : panel->frequency[i] == QUARTERLY))
            notes_add(&names, names.count < MOST_OFFERED ? "\"%s\"" : "another", name);
    }
    char *text = names_join(&names, " or ");
    names_free(&names);
    return text;
}

/* A target is oftener abridged than misspelt, and is likely to be quarterly. */
static bool require(const Panel *panel, const bool *dropped, const char *name, int *series,
                    Error *error)
{
    if (series_require(&panel->series, name, series, error))
        return !dropped[*series] || FAIL(error, "%s is dropped; take it out of --drop", name);
    char *offered = offer(panel, dropped, name);
    if (!*offered && !names_nearest(&panel->series, name)) {
        free(offered);
        offered = offer(panel, dropped, NULL);
    }
    if (*offered)
        error_set(error, "there is no series \"%s\"; did you mean %s?", name, offered);
    free(offered);
    return false;
}

static bool add_named(Targets *targets, const Panel *panel, const char *given, const bool *dropped,
                      Error *error)
{
    char *name = memory_format("%s", given);
    const bool optional = panel_find_series(panel, name) < 0 && series_strip_optional(name);
    int series;
    const bool kept = require(panel, dropped, name, &series, error);
    free(name);
    if (kept)
        add(targets, series);
    return kept || optional;
}

static void note_doubt(const Panel *panel, const bool *dropped, Names *notes)
{
    char *offered = offer(panel, dropped, NULL);
    if (*offered)
        notes_add(notes,
                  "no series is the target, since several are quarterly; name %s with --target",
                  offered);
    free(offered);
}

bool targets_choose(Targets *targets, const Panel *panel, const Store *store, const Names *names,
                    bool named_only, const bool *dropped, Names *notes, Error *error)
{
    *targets = (Targets){0};
    if (names->count > MOST_TARGETS)
        return FAIL(error, "--target: %d series are named; name at most %d", names->count,
                    MOST_TARGETS);
    for (int k = 0; k < names->count; k++)
        if (!add_named(targets, panel, names->items[k], dropped, error))
            return FAIL_IN(error, "--target");
    if (targets->count > 0 || named_only)
        return true;
    *targets = stored_or_default(panel, store, dropped);
    if (targets->count == 0)
        note_doubt(panel, dropped, notes);
    return true;
}

bool targets_write(const Targets *targets, const Panel *panel, Store *store, Error *error)
{
    Names names = {0};
    for (int k = 0; k < targets->count; k++)
        names_add(&names, panel->series.items[targets->series[k]]);
    char *lines = names_join(&names, "\n");
    const bool implied = targets->count == 0 && stored_or_default(panel, NULL, NULL).count == 0;
    const bool ok = implied || store_set_text(store, "/panel", "targets", lines, error);
    free(lines);
    names_free(&names);
    return ok;
}
