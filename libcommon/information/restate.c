#include "information/restate.h"

#include "base/memory.h"
#include "gauss/groups/constraints.h"
#include "panel/calendar.h"
#include "panel/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The vintage as it was read. */
typedef struct {
    Panel *panel;
    Pattern *pattern;
    Constraints constraints;
    VintageMatch match;
    int *column; /* [series] in the restated panel, or -1 */
    int cut;     /* rows before the fit's first */
} Original;

/* The rows that both have must be a run, from one panel's first row to one panel's last. */
static bool find_cut(Original *original, Error *error)
{
    const Panel *own = original->panel, *fitted = original->match.other;
    const int *row = original->match.row;
    int first = 0;
    while (first < own->n_time && own->time[first] < fitted->time[0])
        first++;
    bool meet = first + 1 < own->n_time && row[first] >= 0 &&
                row[first] <= panel_latest_row(fitted, fitted->n_time) &&
                panel_frequency(own) == panel_frequency(fitted);
    for (int t = first; meet && t < own->n_time && row[first] + t - first < fitted->n_time; t++)
        meet = row[t] == row[first] + t - first;
    original->cut = first;
    return meet || FAIL(error,
                        "its periods, %s to %s, do not continue those of the fit, %s to %s; give "
                        "the same data newly downloaded, or fit again",
                        calendar_day_text(own->time[0]).text,
                        calendar_day_text(own->time[own->n_time - 1]).text,
                        calendar_day_text(fitted->time[0]).text,
                        calendar_day_text(fitted->time[fitted->n_time - 1]).text);
}

static bool is_known(const Original *original, int i)
{
    const Panel *own = original->panel, *fitted = original->match.other;
    const int column = original->match.column[i];
    bool has_value = false;
    for (int t = original->cut; t < own->n_time; t++)
        has_value |= panel_has_value(own, t, i);
    return has_value && !isnan(vintage_match_restate(&original->match, i, 0)) &&
           own->aggregation[i] == fitted->aggregation[column] &&
           own->frequency[i] == fitted->frequency[column];
}

static bool choose_series(Original *original, const Store *store, Names *unknown, Error *error)
{
    const Panel *own = original->panel;
    const Targets targets = targets_read(own, store);
    int kept = 0;
    original->column = NEW(int, own->n_series);
    for (int i = 0; i < own->n_series; i++) {
        original->column[i] = is_known(original, i) ? kept++ : -1;
        if (original->column[i] >= 0)
            continue;
        names_add(unknown, own->series.items[i]);
        if (targets_find(&targets, i) >= 0)
            return FAIL(error, "the fit lacks the target %s, or has it in another form; fit again",
                        own->series.items[i]);
    }
    return kept > 0 || FAIL(error, "it has none of the fit's series; give the same data newly "
                                   "downloaded, or fit again");
}

static void cut_rows(Panel *panel, int cut)
{
    const size_t n = (size_t)panel->n_series, rows = (size_t)(panel->n_time -= cut);
    memmove(panel->time, panel->time + cut, rows * sizeof *panel->time);
    memmove(panel->y, panel->y + cut * n, rows * n * sizeof(double));
    memmove(panel->published, panel->published + cut * n, rows * n * sizeof(double));
    memmove(panel->level, panel->level + cut * n, (PANEL_LEAD + rows) * n * sizeof(double));
    memmove(panel->season, panel->season + cut * n, (PANEL_LEAD + rows) * n * sizeof(double));
}

static void standardise(Restated *restated, const Original *original)
{
    const VintageMatch *match = &original->match;
    Panel *panel = restated->panel;
    restated->match = (VintageMatch){panel, match->other, NEW(int, panel->n_series),
                                     NEW(int, panel->n_time), NEW(double, panel->n_series)};
    memcpy(restated->match.row, match->row + original->cut, (size_t)panel->n_time * sizeof(int));
    for (int from = 0; from < original->panel->n_series; from++) {
        const int i = original->column[from];
        if (i < 0)
            continue;
        restated->match.column[i] = match->column[from];
        restated->match.rebase[i] = match->rebase[from];
        const double center = vintage_match_restate(match, from, 0);
        const double scale =
            match->other->scale[match->column[from]] * vintage_match_scale(match, from);
        const double stretch = panel->scale[i] / scale, shift = (panel->center[i] - center) / scale;
        for (int t = 0; t < panel->n_time; t++)
            *panel_y(panel, t, i) = *panel_y(panel, t, i) * stretch + shift;
        panel->center[i] = center;
        panel->scale[i] = scale;
        panel->standardised |= center != 0 || scale != 1;
    }
}

/* [original cell] its place in the restated pattern, or -1. A new array. */
static int *place_cells(const Original *original)
{
    const Pattern *pattern = original->pattern;
    int *place = NEW(int, pattern->n_cells);
    for (int cell = 0, kept = 0; cell < pattern->n_cells; cell++) {
        const bool stays = original->column[pattern->cell_series[cell]] >= 0 &&
                           pattern->cell_time[cell] >= original->cut;
        place[cell] = stays ? kept++ : -1;
    }
    return place;
}

/* A row on one series keeps its weights. One that weighs a cell that is gone is left out. */
static void restate_constraints(Restated *restated, const Original *original)
{
    const Sparse *rows = &original->constraints.rows;
    const Panel *before = original->panel, *after = restated->panel;
    Constraints *own = &restated->constraints;
    *own = (Constraints){.z = NEW(double, rows->lines), .variance = NEW(double, rows->lines)};
    int *place = place_cells(original), count = 0;
    Triplets entries = {0};
    for (int row = 0; row < rows->lines; row++) {
        const int begin = rows->indptr[row], end = rows->indptr[row + 1];
        bool placed = begin < end;
        for (int k = begin; k < end; k++)
            placed = placed && place[rows->indices[k]] >= 0;
        if (!placed)
            continue;
        double z = original->constraints.z[row], unit = 1;
        for (int k = begin; k < end; k++) {
            const int from = original->pattern->cell_series[rows->indices[k]];
            const int i = original->column[from];
            const double stretch = after->scale[i] / before->scale[from];
            unit = k == begin ? stretch : unit;
            z -= rows->data[k] * (after->center[i] - before->center[from]) / before->scale[from];
            triplets_add(&entries, count, place[rows->indices[k]],
                         rows->data[k] * (stretch / unit));
        }
        own->z[count] = z / unit;
        own->variance[count++] = original->constraints.variance[row] / (unit * unit);
    }
    own->rows = triplets_compress(&entries, count, restated->pattern->n_cells);
    free(place);
}

static bool restate(Restated *restated, Original *original, const Store *store, Error *error)
{
    if (!find_cut(original, error) || !choose_series(original, store, &restated->unknown, error))
        return false;
    restated->panel =
        selection_apply(original->panel, store, &(Selection){.drop = restated->unknown},
                        &restated->targets, NULL, error);
    if (!restated->panel)
        return false;
    restated->panel->n_time = original->panel->n_time; /* no period is completed anew */
    cut_rows(restated->panel, original->cut);
    standardise(restated, original);
    restated->pattern = pattern_find(restated->panel);
    restate_constraints(restated, original);
    return true;
}

bool restated_read(Restated *restated, const Store *store, const Panel *fitted, Error *error)
{
    *restated = (Restated){0};
    Original original = {.panel = panel_read(store, error)};
    bool ok = original.panel && (original.pattern = pattern_read(store, original.panel, error)) &&
              constraints_read(store, original.pattern->n_cells, &original.constraints, error);
    if (ok) {
        original.match = vintage_match_find(original.panel, fitted);
        ok = restate(restated, &original, store, error) || FAIL_IN(error, "%s", store_name(store));
    }
    free(original.column);
    vintage_match_free(&original.match);
    constraints_free(&original.constraints);
    pattern_free(original.pattern);
    panel_free(original.panel);
    return ok;
}

void restated_free(Restated *restated)
{
    names_free(&restated->unknown);
    vintage_match_free(&restated->match);
    constraints_free(&restated->constraints);
    pattern_free(restated->pattern);
    panel_free(restated->panel);
    *restated = (Restated){0};
}
