#include "results/score/study.h"

#include "io/origin.h"
#include "io/overwrite_guard.h"
#include "panel/vintage_match.h"
#include "results/failure.h"
#include "results/vintage_folders.h"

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
    Vintage *vintages; /* in order */
    int count;
    Edge *edges; /* the earlier runs that await outcomes */
    int n_edges;
    Release release; /* of the vintage in hand */
    Record *record;
    Names *passed_over;
} Walk;

static char *panel_path(const Study *study, Vintage vintage)
{
    return memory_format("%s/%s/panel.h5", study->folder, vintage_text(vintage).text);
}

static bool is_after(Vintage first, Vintage second)
{
    return first.day_of_month && second.day_of_month ? vintage_compare(first, second) > 0
                                                     : first.month > second.month;
}

static bool is_wanted(const Study *study, Vintage vintage)
{
    if (is_after(study->from, vintage) || (study->to.month && is_after(vintage, study->to)) ||
        (study->vintages.count && names_find(&study->vintages, vintage_text(vintage).text) < 0))
        return false;
    char *path = panel_path(study, vintage);
    const bool present = access(path, F_OK) == 0;
    free(path);
    return present;
}

static bool list_vintages(Walk *walk, Error *error)
{
    const char *folder = walk->study->folder;
    int count;
    walk->vintages = vintage_folders_list(folder, &count);
    if (!walk->vintages)
        return FAIL(error, "%s: %s; give the results folder of make vintages", folder,
                    strerror(errno));
    for (int i = 0; i < count; i++)
        if (is_wanted(walk->study, walk->vintages[i]))
            walk->vintages[walk->count++] = walk->vintages[i];
    return walk->count > 0 || FAIL(error,
                                   "%s: holds no YYYY-MM/panel.h5 or YYYY-MM-DD/panel.h5; give the "
                                   "results folder of make vintages, and "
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
static Release read_release(const Study *study, Vintage vintage, Error *error)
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

/* Shows the vintage in hand to the runs that await outcomes, so that each panel is read once. */
static void settle(Walk *walk, Vintage vintage)
{
    int kept = 0;
    for (int k = 0; k < walk->n_edges; k++) {
        Edge *edge = &walk->edges[k];
        const bool in_time = vintage.month <= edge->vintage.month + LONGEST_WAIT;
        if (in_time)
            edge_settle(edge, walk->release.panel, vintage);
        if (in_time && edge->count > 0)
            walk->edges[kept++] = *edge;
        else
            edge_close(edge);
    }
    walk->n_edges = kept;
}

static void name_series(const Walk *walk, const EdgeDraws *run)
{
    Nowcasts *periods = walk->record->periods;
    for (int i = 0; i < run->panel->n_series; i++)
        if (edge_cadence(run, i) != N_CADENCES)
            nowcasts_declare(&periods[edge_cadence(run, i)], run->panel, i);
    for (int k = 0; k < run->targets.count && periods[CADENCE_QUARTERLY].series.count > 1; k++)
        if (edge_cadence(run, run->targets.series[k]) == CADENCE_QUARTERLY)
            rivals_assume_series(&walk->study->rules.rivals,
                                 run->panel->series.items[run->targets.series[k]]);
}

static bool score_run(Walk *walk, int own, const Store *store, Error *error)
{
    EdgeDraws run;
    const bool ok = edge_draws_read(&run, store, error);
    if (ok) {
        Record *record = walk->record;
        record->simulated |= origin_is_simulated(store);
        record->pseudo_real_time |= walk->release.origin.pseudo_real_time;
        name_series(walk, &run);
        double *unit = inherit_units(run.panel, &walk->release);
        walk->edges[walk->n_edges++] =
            edge_open(&run, &walk->study->rules, walk->vintages[own], unit, record);
        free(unit);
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
static bool try_file(Walk *walk, int own, const char *path, bool is_summary, bool *scored,
                     Error *error)
{
    const bool present = access(path, F_OK) == 0;
    Store *store = present ? store_open(path, error) : NULL;
    *scored =
        store && (!is_summary || edge_draws_are_kept(store)) && !is_stale(store, &walk->release);
    const bool ok = *scored ? score_run(walk, own, store, error) : store || !present;
    store_close(store);
    return ok;
}

/* The summary comes first, since it has the pooled draws. No output may replace the posterior. */
static bool score_vintage(Walk *walk, int own, Error *error)
{
    char *folder = memory_format("%s/%s/%s", walk->study->folder,
                                 vintage_text(walk->vintages[own]).text, walk->study->panel);
    char *failure = failure_of_run(folder);
    char *summary = memory_format("%s/summary.h5", folder);
    char *posterior = memory_format("%s/posterior.h5", folder);
    bool scored = false;
    const bool ok =
        guard_input(posterior, error) &&
        (failure || (try_file(walk, own, summary, true, &scored, error) &&
                     (scored || try_file(walk, own, posterior, false, &scored, error))));
    free(posterior);
    free(summary);
    free(failure);
    free(folder);
    if (!scored)
        names_add(walk->passed_over, vintage_text(walk->vintages[own]).text);
    return ok;
}

static bool advance(Walk *walk, int own, Error *error)
{
    Release release = read_release(walk->study, walk->vintages[own], error);
    if (release.panel)
        release.unit = inherit_units(release.panel, &walk->release);
    release_free(&walk->release);
    walk->release = release;
    if (release.panel)
        settle(walk, walk->vintages[own]);
    return release.panel != NULL;
}

bool study_nowcasts(Study *study, Record *record, Names *passed_over, Error *error)
{
    Walk walk = {.study = study, .record = record, .passed_over = passed_over};
    bool ok = list_vintages(&walk, error);
    walk.edges = NEW(Edge, walk.count);
    for (int own = 0; ok && own < walk.count; own++)
        ok = advance(&walk, own, error) && score_vintage(&walk, own, error);
    for (int k = 0; k < walk.n_edges; k++)
        edge_close(&walk.edges[k]);
    free(walk.edges);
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
