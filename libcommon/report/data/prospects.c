#include "report/data/prospects.h"

#include "report/data/stage_files.h"
#include "results/outlook/group.h"
#include "results/outlook/text.h"

#include <stdlib.h>
#include <string.h>

/* An outlook passes on the groups of its summary, and another run's has other factors. */
static bool is_of(const Store *store, const Run *run)
{
    const Block *own = run->summary->factor;
    Block factor = {0};
    Error other;
    const bool same =
        block_read(&factor, store, "factor", &SHAPE(run->n_periods, run->n_factors), PART_MEAN,
                   &other) &&
        memcmp(factor.estimate.mean, own->estimate.mean, own->count * sizeof(double)) == 0;
    block_free(&factor);
    return same;
}

static bool read_stored(Prospects *prospects, const Store *store, const Panel *panel, Error *error)
{
    prospects->scenario = scenario_name_read(store);
    const bool scenario = prospects->scenario != NULL;
    Outlook sides[N_SIDES] = {0};
    const bool ok = outlook_read_sides(sides, scenario ? N_SIDES : 1, store, panel, error);
    if (ok && scenario) {
        prospects->assumptions = outlook_assumptions(sides, panel, store);
        prospects->most_moved = outlook_most_moved(sides, panel, store);
    }
    prospects->outlook = sides[SIDE_SCENARIO];
    prospects->baseline = sides[SIDE_BASELINE];
    prospects->difference = sides[SIDE_DIFFERENCE];
    return ok;
}

/* For a folder of an earlier release, and for a run that is not its study's latest. */
static bool work_out(Prospects *prospects, const Run *run, Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    EdgeDraws draws = {0};
    const bool ok =
        store && (!edge_draws_are_kept(store) ||
                  (edge_draws_read(&draws, store, error) &&
                   outlook_compute(&prospects->outlook, &draws, &(OutlookSettings){0}, error)));
    edge_draws_free(&draws);
    store_close(store);
    return ok;
}

bool prospects_read(Prospects *prospects, const Study *study, const Panel *panel, Error *error)
{
    *prospects = (Prospects){0};
    if (!file_exists_in(study->folder, "outlook.h5"))
        return work_out(prospects, study->lead, error);
    Store *store = stage_file_open(study->folder, "outlook.h5", error);
    const bool ok =
        store && (is_of(store, study->lead) ? read_stored(prospects, store, panel, error)
                                            : work_out(prospects, study->lead, error));
    store_close(store);
    return ok;
}

void prospects_free(Prospects *prospects)
{
    outlook_free(&prospects->outlook);
    outlook_free(&prospects->baseline);
    outlook_free(&prospects->difference);
    free(prospects->scenario);
    free(prospects->most_moved);
    names_free(&prospects->assumptions);
}

Rows prospects_rows(const Prospects *prospects, int series, int frequency, Measure measure)
{
    Rows rows = {0};
    for (int i = 0; i < prospects->outlook.count; i++) {
        const OutlookRow *row = &prospects->outlook.rows[i];
        if (row->series == series && row->frequency == frequency && row->measure == measure)
            rows = (Rows){rows.end ? rows.first : i, i + 1};
        else if (rows.end)
            break;
    }
    return rows;
}

const OutlookRow *prospects_beside(const Prospects *prospects, const OutlookRow *row,
                                   Measure measure)
{
    const Rows rows = prospects_rows(prospects, row->series, row->frequency, measure);
    for (int i = rows.first; i < rows.end; i++)
        if (prospects->outlook.rows[i].day == row->day)
            return &prospects->outlook.rows[i];
    return NULL;
}
