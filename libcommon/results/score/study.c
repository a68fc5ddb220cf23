#include "results/score/study.h"

#include "io/month.h"
#include "io/origin.h"
#include "panel/vintage_match.h"
#include "results/failure.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A value that is still out after this many months is taken never to come. */
enum { LONGEST_WAIT = 24 };

/* A vintage as published, and the unit in which each of its series' errors is measured. */
typedef struct {
    Panel *panel;
    double *unit;
    Origin origin;
} Release;

typedef struct {
    Study *study;
    int *vintages, count; /* in order */
    Release release;      /* of the vintage in hand */
    Record *record;
    Names *passed_over;
} Walk;

static char *panel_path(const Study *study, int vintage)
{
    return memory_format("%s/%s/panel.h5", study->folder, month_text(vintage).text);
}

static bool is_vintage(const Study *study, const char *name, int *vintage)
{
    if (!month_parse(name, vintage) || strcmp(name, month_text(*vintage).text) != 0 ||
        *vintage < study->from || (study->to && *vintage > study->to) ||
        (study->vintages.count && names_find(&study->vintages, name) < 0))
        return false;
    char *path = panel_path(study, *vintage);
    const bool present = access(path, F_OK) == 0;
    free(path);
    return present;
}

static bool list_vintages(Walk *walk, Error *error)
{
    const char *folder = walk->study->folder;
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        return FAIL(error, "%s: %s; give the results folder of make vintages", folder,
                    strerror(errno));
    walk->vintages = NEW(int, count);
    for (int i = 0; i < count; i++) {
        walk->count += is_vintage(walk->study, entries[i]->d_name, &walk->vintages[walk->count]);
        free(entries[i]);
    }
    free(entries);
    return walk->count > 0 ||
           FAIL(error,
                "%s: holds no YYYY-MM/panel.h5; give the results folder of make vintages, and "
                "check --from, --to and --vintage",
                folder);
}

static void release_free(Release *release)
{
    panel_free(release->panel);
    free(release->unit);
    origin_free(&release->origin);
}

/* Without units yet. The panel is NULL on failure. */
static Release read_release(const Study *study, int vintage, Error *error)
{
    char *path = panel_path(study, vintage);
    Store *store = store_open(path, error);
    Release release = {.panel = store ? panel_read(store, error) : NULL};
    if (store)
        release.origin = origin_read(store);
    store_close(store);
    free(path);
    return release;
}

/* A series keeps the unit that it had in the source, restated; any other starts with its scale. */
static double *inherit_units(const Panel *panel, const Release *source)
{
    double *unit = NEW(double, panel->n_series);
    memcpy(unit, panel->scale, panel->n_series * sizeof *unit);
    if (!source->panel)
        return unit;
    VintageMatch match = vintage_match_find(panel, source->panel);
    for (int i = 0; i < panel->n_series; i++)
        if (!isnan(vintage_match_restate(&match, i, 0)))
            unit[i] = source->unit[match.column[i]] * vintage_match_scale(&match, i);
    vintage_match_free(&match);
    return unit;
}

static bool settle(const Walk *walk, int own, Edge *edge, Error *error)
{
    const int *vintages = walk->vintages;
    for (int v = own + 1; v < walk->count && vintages[v] <= vintages[own] + LONGEST_WAIT; v++) {
        if (edge_is_settled(edge))
            break;
        Release later = read_release(walk->study, vintages[v], error);
        const bool ok = later.panel != NULL;
        if (ok)
            edge_settle(edge, later.panel, vintages[v]);
        release_free(&later);
        if (!ok)
            return false;
    }
    return true;
}

static void name_series(const Walk *walk, const EdgeDraws *run)
{
    Nowcasts *periods = walk->record->periods;
    for (int i = 0; i < run->panel->n_series; i++)
        if (edge_cadence(run, i) != N_CADENCES)
            nowcasts_name(&periods[edge_cadence(run, i)], run->panel->series.items[i]);
    for (int k = 0; k < run->targets.count && periods[CADENCE_QUARTERLY].series.count > 1; k++)
        if (edge_cadence(run, run->targets.series[k]) == CADENCE_QUARTERLY)
            rivals_assume_series(&walk->study->rules.rivals,
                                 run->panel->series.items[run->targets.series[k]]);
}

static bool score_run(const Walk *walk, int own, const Store *store, Error *error)
{
    EdgeDraws run;
    bool ok = edge_draws_read(&run, store, error);
    if (ok) {
        Record *record = walk->record;
        record->simulated |= origin_is_simulated(store);
        name_series(walk, &run);
        Edge edge = edge_find(&run, &walk->study->rules);
        double *unit = inherit_units(run.panel, &walk->release);
        ok = settle(walk, own, &edge, error);
        if (ok)
            edge_score(&edge, walk->vintages[own], unit, record);
        free(unit);
        arena_free(&edge.arena);
    }
    edge_draws_free(&run);
    return ok;
}

/* A run that failed on a changed file leaves the results of the file before. */
static bool is_stale(const Store *store, const Release *release)
{
    Origin origin = origin_read(store);
    const bool stale = origins_differ(&origin, &release->origin);
    origin_free(&origin);
    return stale;
}

/* Scores a run from one of its files, if that is there, up to date and has draws. */
static bool try_file(const Walk *walk, int own, const char *file, bool is_summary, bool *scored,
                     Error *error)
{
    char *path = memory_format("%s/%s/%s/%s", walk->study->folder,
                               month_text(walk->vintages[own]).text, walk->study->panel, file);
    const bool present = access(path, F_OK) == 0;
    Store *store = present ? store_open(path, error) : NULL;
    *scored =
        store && (!is_summary || edge_draws_are_kept(store)) && !is_stale(store, &walk->release);
    const bool ok = *scored ? score_run(walk, own, store, error) : store || !present;
    store_close(store);
    free(path);
    return ok;
}

static bool score_vintage(const Walk *walk, int own, Error *error)
{
    char *folder = memory_format("%s/%s/%s", walk->study->folder,
                                 month_text(walk->vintages[own]).text, walk->study->panel);
    char *failure = failure_of_run(folder);
    bool scored = false;
    const bool ok =
        failure || (try_file(walk, own, "posterior.h5", false, &scored, error) &&
                    (scored || try_file(walk, own, "summary.h5", true, &scored, error)));
    free(failure);
    free(folder);
    if (!scored)
        names_add(walk->passed_over, month_text(walk->vintages[own]).text);
    return ok;
}

static bool advance(Walk *walk, int own, Error *error)
{
    Release release = read_release(walk->study, walk->vintages[own], error);
    if (release.panel)
        release.unit = inherit_units(release.panel, &walk->release);
    release_free(&walk->release);
    walk->release = release;
    return release.panel != NULL;
}

bool study_nowcasts(Study *study, Record *record, Names *passed_over, Error *error)
{
    Walk walk = {.study = study, .record = record, .passed_over = passed_over};
    bool ok = list_vintages(&walk, error);
    for (int own = 0; ok && own < walk.count; own++)
        ok = advance(&walk, own, error) && score_vintage(&walk, own, error);
    release_free(&walk.release);
    free(walk.vintages);
    return ok &&
           (passed_over->count < walk.count ||
            FAIL(error,
                 "%s: no vintage has an up-to-date %s/posterior.h5 or summary.h5; run make "
                 "vintages, or name another --panel",
                 study->folder, study->panel)) &&
           rivals_check_series(&study->rules.rivals, &record->periods[CADENCE_QUARTERLY].series,
                               error);
}
