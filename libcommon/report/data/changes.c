#include "report/data/changes.h"

#include "panel/series.h"
#include "panel/vintage_match.h"
#include "report/data/stage_files.h"

#include <stdlib.h>

/* Takes over `note`, which may be NULL. */
static void add(Changes *changes, Vintage vintage, const char *kind, const char *series, char *note)
{
    changes->items = memory_resize(changes->items, changes->count + 1, sizeof *changes->items);
    changes->items[changes->count++] =
        (Change){vintage, kind, memory_format("%s", series), note ? note : NEW(char, 1)};
}

static void compare(Changes *changes, Vintage vintage, const Panel *panel, const Panel *before)
{
    VintageMatch match = vintage_match_find(panel, before);
    bool *kept = NEW(bool, before->n_series);
    for (int i = 0; i < panel->n_series; i++) {
        const char *name = panel->series.items[i];
        const int old = match.column[i];
        if (old < 0) {
            add(changes, vintage, "added", name, NULL);
            continue;
        }
        kept[old] = true;
        if (!series_names_match(name, before->series.items[old]))
            add(changes, vintage, "renamed", name,
                memory_format("was %s", before->series.items[old]));
        if (panel->tcode[i] != before->tcode[old])
            add(changes, vintage, "recoded", name,
                memory_format("code %d, was %d", panel->tcode[i], before->tcode[old]));
        if (match.rebase[i] != 1)
            add(changes, vintage, "rebased", name, memory_format("levels × %.5g", match.rebase[i]));
    }
    for (int old = 0; old < before->n_series; old++)
        if (!kept[old])
            add(changes, vintage, "dropped", before->series.items[old], NULL);
    changes->comparisons++;
    free(kept);
    vintage_match_free(&match);
}

/* Replaces *last by this vintage's panel, if that was kept. */
static bool advance(Changes *changes, const Study *study, Vintage vintage, Panel **last,
                    Error *error)
{
    char name[sizeof(DateText) + sizeof "/panel.h5"];
    (void)snprintf(name, sizeof name, "%s/panel.h5", vintage_text(vintage).text);
    if (!file_exists_in(study->folder, name))
        return true;
    Store *store = stage_file_open(study->folder, name, error);
    Panel *panel = store ? panel_read(store, error) : NULL;
    store_close(store);
    if (panel && *last)
        compare(changes, vintage, panel, *last);
    panel_free(*last);
    *last = panel;
    return panel != NULL;
}

bool changes_read(Changes *changes, const Study *study, Error *error)
{
    *changes = (Changes){0};
    Panel *last = NULL;
    bool ok = true;
    FOR_EACH_RUN (run, study)
        if (ok && run == study_first_of(study, run->vintage))
            ok = advance(changes, study, run->vintage, &last, error);
    panel_free(last);
    return ok;
}

void changes_free(Changes *changes)
{
    for (int i = 0; i < changes->count; i++) {
        free(changes->items[i].series);
        free(changes->items[i].note);
    }
    free(changes->items);
}
