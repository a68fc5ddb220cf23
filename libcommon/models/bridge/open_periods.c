#include "models/bridge/open_periods.h"

#include "gauss/small.h"
#include "stats/quantile.h"

#include <stdlib.h>
#include <string.h>

/* Of a period, on a cell counted from the first; 0 if that is held. */
static double free_weight(const OpenPeriods *open, int period, int cell)
{
    const Weights *weights = &open->weights[period];
    const int k = open->first_row + cell - weights->first;
    return k < 0 || k >= weights->count || open->held[cell] ? 0 : weights->weight[k];
}

static int first_weighed(const OpenPeriods *open, int period)
{
    const int cell = open->weights[period].first - open->first_row;
    return cell > 0 ? cell : 0;
}

/* Standardised. A vaguer constraint says nothing, as the lines of a scenario do in its baseline. */
static const double VAGUEST_VARIANCE = 1e3;

/* Sets `held`. Returns [cell] whether it is the last that some constraint weighs. */
static bool *mark_constrained(OpenPeriods *open, const Constraints *constraints)
{
    const Sparse *rows = &constraints->rows;
    bool *ends = ARENA_NEW(&open->arena, bool, open->cells);
    open->held = ARENA_NEW(&open->arena, bool, open->cells);
    for (int line = 0; line < rows->lines; line++) {
        if (constraints->variance[line] > VAGUEST_VARIANCE)
            continue;
        int last = -1;
        for (int k = rows->indptr[line]; k < rows->indptr[line + 1]; k++) {
            const int cell = rows->indices[k] - open->first_cell;
            if (cell >= 0 && cell < open->cells)
                open->held[last = cell] = true;
        }
        if (last >= 0)
            ends[last] = true;
    }
    return ends;
}

/* The median over the constraints that end in the target's published rows. */
static double revision_variance(const Constraints *constraints, int first_cell, int end_cell)
{
    const Sparse *rows = &constraints->rows;
    double *variances = NEW(double, rows->lines);
    size_t count = 0;
    for (int line = 0; line < rows->lines; line++)
        if (rows->indptr[line] < rows->indptr[line + 1] &&
            rows->indices[rows->indptr[line]] >= first_cell &&
            rows->indices[rows->indptr[line + 1] - 1] < end_cell)
            variances[count++] = constraints->variance[line];
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(variances, count, sorted, sorted + count);
    const double median = count ? quantile_of_sorted(sorted, count, 0.5) : 0;
    free(sorted);
    free(variances);
    return median;
}

/* No earlier period weighs a later one's rows, so a free cell in each gives W full rank. */
static void add_if_open(OpenPeriods *open, Rows rows, Weights weights, const bool *ends)
{
    open->row[open->count] = rows.last;
    open->weights[open->count] = weights;
    arena_adopt(&open->arena, weights.weight);
    bool movable = false, spoken_for = weights.first < 0;
    for (int cell = rows.first - open->first_row; cell <= rows.last - open->first_row; cell++) {
        movable |= free_weight(open, open->count, cell) != 0;
        spoken_for |= ends[cell];
    }
    open->count += movable && !spoken_for;
}

static void factor_products(OpenPeriods *open)
{
    const int count = open->count;
    open->factor = ARENA_NEW(&open->arena, double, (size_t)count *count);
    open->work = ARENA_NEW(&open->arena, double, count);
    for (int p = 0; p < count; p++)
        for (int q = 0; q <= p; q++)
            for (int cell = first_weighed(open, p); cell <= open->row[q] - open->first_row; cell++)
                open->factor[p * count + q] +=
                    free_weight(open, p, cell) * free_weight(open, q, cell);
    if (!small_factor(count, open->factor))
        open->count = 0;
}

OpenPeriods open_periods_find(const Panel *panel, const Pattern *pattern,
                              const Constraints *constraints, int target)
{
    OpenPeriods open = {.first_row = panel_last_value_row(panel, target) + 1};
    if (open.first_row == 0)
        return open;
    open.cells = panel->n_time - open.first_row;
    open.first_cell = pattern->first_cell[target + 1] - open.cells;
    if (panel_is_aggregated(panel, target))
        open.revision =
            revision_variance(constraints, pattern->first_cell[target], open.first_cell);
    open.row = ARENA_NEW(&open.arena, int, open.cells);
    open.weights = ARENA_NEW(&open.arena, Weights, open.cells);
    const bool *ends = mark_constrained(&open, constraints);
    for (int t = open.first_row; t < panel->n_time; t++) {
        const Rows rows = aggregation_period(panel, target, t);
        if (rows.last == t && rows.first >= open.first_row)
            add_if_open(&open, rows, aggregation_weights(panel, target, t), ends);
    }
    factor_products(&open);
    return open;
}

void open_periods_spread(const OpenPeriods *open, const double *shifts, double *moves)
{
    memcpy(open->work, shifts, open->count * sizeof *shifts);
    small_solve(open->count, open->factor, open->work);
    small_solve_transposed(open->count, open->factor, open->work);
    memset(moves, 0, open->cells * sizeof *moves);
    for (int p = 0; p < open->count; p++)
        for (int cell = first_weighed(open, p); cell <= open->row[p] - open->first_row; cell++)
            moves[cell] += free_weight(open, p, cell) * open->work[p];
}
