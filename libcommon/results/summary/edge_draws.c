#include "results/summary/edge_draws.h"

#include "io/limits.h"
#include "models/chains/stored.h"
#include "panel/aggregation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define KEPT_DRAWS "/edge/draws"

enum { BATCH_VALUES = 1 << 20 };

/* The outlook's yearly figures reach this far back from the latest data. */
enum { YEARS_OF_GAPS = 3 };

/* The first cell of a series that is kept; all later ones are. Gaps count from row `since`. */
static int first_kept(const Panel *panel, const Pattern *pattern, int series, int since)
{
    const int begin = pattern->first_cell[series], end = pattern->first_cell[series + 1];
    int cell = end;
    for (int k = end - 1; k >= begin; k--) {
        const int last = aggregation_period(panel, series, pattern->cell_time[k]).last;
        const bool is_edge = pattern->cell_gap[k] == GAP_EDGE;
        if (!is_edge && (pattern->cell_gap[k] == GAP_LEADING || last < since))
            break;
        if (is_edge || isnan(*panel_level(panel, last, series)))
            cell = k;
    }
    if (cell == end || !panel_is_aggregated(panel, series))
        return cell;
    const Weights weights = aggregation_weights(panel, series, pattern->cell_time[cell]);
    free(weights.weight);
    while (cell > begin && pattern->cell_time[cell] > weights.first)
        cell--;
    return cell;
}

/* Their positions in the pattern, as a new array. */
static int *kept_cells(const Panel *panel, const Pattern *pattern, bool with_gaps, int *count)
{
    const int since =
        with_gaps ? panel_latest_row(panel, panel->n_time) - YEARS_OF_GAPS * panel_frequency(panel)
                  : panel->n_time;
    int *cells = NEW(int, pattern->n_cells);
    *count = 0;
    for (int i = 0; i < panel->n_series; i++)
        for (int cell = first_kept(panel, pattern, i, since); cell < pattern->first_cell[i + 1];
             cell++)
            cells[(*count)++] = cell;
    return cells;
}

static bool copy_chain(const StoredArray *y_missing, int chain, const int *cells, int count,
                       Store *store, Error *error)
{
    const int draws = y_missing->shape.size[1], most = 1 + BATCH_VALUES / count;
    float *kept = NEW(float, (size_t)(draws < most ? draws : most) * count);
    DrawCursor cursor = {.array = y_missing};
    bool ok = true;
    for (int draw = 0; ok && draw < draws; draw++) {
        const double *values = stored_draw(&cursor, chain, draw, error);
        const int held = draw % most;
        ok = values != NULL;
        for (int i = 0; ok && i < count; i++)
            kept[held * count + i] = (float)values[cells[i]];
        if (ok && (held == most - 1 || draw == draws - 1))
            ok = store_write_slab(store, KEPT_DRAWS, (int[]){chain, draw - held, 0},
                                  (int[]){1, held + 1, count}, kept, error);
    }
    draw_cursor_free(&cursor);
    free(kept);
    return ok;
}

bool edge_draws_keep(const Summary *summary, const Store *source, Store *store, Error *error)
{
    if (!summary->missing || edge_draws_are_kept(store))
        return true;
    const int chains = summary->missing->chains;
    StoredArray y_missing;
    int count, *cells = kept_cells(summary->panel, summary->pattern, true, &count);
    bool ok = stored_open_draws(&y_missing, source, "y_missing", error) &&
              store_axis_index(store, "/edge/chain", 0, chains, error) &&
              store_axis_index(store, "/edge/draw", 0, summary->missing->draws, error) &&
              store_axis_index(store, "/edge/kept", 0, count, error) &&
              store_write_ints(store, "/edge/cell", "kept", cells, error) &&
              store_create_floats(store, KEPT_DRAWS, "chain,draw,kept", NULL, error);
    for (int chain = 0; ok && count > 0 && chain < chains; chain++)
        ok = copy_chain(&y_missing, chain, cells, count, store, error);
    free(cells);
    return ok;
}

static bool allocate(EdgeDraws *edge, int count, Error *error)
{
    if ((double)count * edge->chains * edge->draws > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: its nowcasts have over %d draws in all; keep fewer",
                    store_name(edge->store), LIMIT_ARRAY_VALUES);
    edge->values = NEW(double, count *edge_draws_length(edge));
    return true;
}

static bool read_posterior(EdgeDraws *edge, const StoredRun *run, const int *cells, int count,
                           Error *error)
{
    const size_t length = edge_draws_length(edge);
    DrawCursor cursor = {.array = &run->y_missing};
    bool ok = true;
    for (size_t d = 0; ok && count > 0 && d < length; d++) {
        const double *values =
            stored_draw(&cursor, (int)(d / run->draws), (int)(d % run->draws), error);
        ok = values != NULL;
        for (int place = 0; ok && place < count; place++)
            edge->values[place * length + d] = values[cells[place]];
    }
    draw_cursor_free(&cursor);
    return ok;
}

static bool read_summary(EdgeDraws *edge, int count, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY, count);
    double *kept = store_read_finite(edge->store, KEPT_DRAWS, &shape, error);
    edge->chains = shape.size[0];
    edge->draws = shape.size[1];
    const bool ok =
        kept &&
        ((edge->chains > 0 && edge->draws > 0) ||
         FAIL(error, "%s: " KEPT_DRAWS " has no draws" FIX_THE_WRITER, store_name(edge->store))) &&
        allocate(edge, count, error);
    const size_t length = edge_draws_length(edge);
    for (size_t i = 0; ok && i < length * count; i++)
        edge->values[i % count * length + i / count] = kept[i];
    free(kept);
    return ok;
}

bool edge_draws_are_kept(const Store *store)
{
    return store_has(store, "/edge");
}

bool edge_draws_read(EdgeDraws *edge, const Store *store, Error *error)
{
    const bool kept = !store_has(store, POSTERIOR_GROUP) && store_has(store, KEPT_DRAWS);
    StoredRun run = {0};
    bool ok = kept ? (run.panel = panel_read(store, error)) &&
                         (run.pattern = pattern_read(store, run.panel, error))
                   : stored_run_read(&run, store, error);
    *edge = (EdgeDraws){store, run.panel, run.pattern, .chains = run.chains, .draws = run.draws};
    if (!ok)
        return false;
    edge->targets = targets_read(run.panel, store);
    int count, *cells = kept_cells(run.panel, run.pattern, true, &count);
    Shape shape = {0};
    if (kept && store_shape(store, KEPT_DRAWS, &shape, error) && shape.size[2] != count) {
        /* As in the summaries of earlier releases. */
        free(cells);
        cells = kept_cells(run.panel, run.pattern, false, &count);
    }
    edge->place = NEW(int, run.pattern->n_cells);
    for (int cell = 0, place = 0; cell < run.pattern->n_cells; cell++)
        edge->place[cell] = place < count && cells[place] == cell ? place++ : -1;
    ok = kept ? read_summary(edge, count, error)
              : allocate(edge, count, error) && read_posterior(edge, &run, cells, count, error);
    free(cells);
    return ok;
}

bool edge_draws_add_up(const EdgeDraws *edge, int cell, double *draws)
{
    const int t = edge->pattern->cell_time[cell], i = edge->pattern->cell_series[cell];
    const double scale = edge->panel->scale[i], center = edge->panel->center[i];
    const size_t length = edge_draws_length(edge);
    const Weights weights = aggregation_weights(edge->panel, i, t);
    const int first = cell + weights.first - t;
    const bool kept = weights.first >= 0 && edge->place[first] >= 0;
    memset(draws, 0, length * sizeof *draws);
    for (int k = 0; kept && k < weights.count; k++) {
        const double *y = edge_draws_of(edge, first + k);
        for (size_t d = 0; d < length; d++)
            draws[d] += weights.weight[k] * (y[d] * scale + center);
    }
    free(weights.weight);
    return kept;
}

void edge_draws_free(EdgeDraws *edge)
{
    free(edge->values);
    free(edge->place);
    pattern_free(edge->pattern);
    panel_free(edge->panel);
    *edge = (EdgeDraws){0};
}
