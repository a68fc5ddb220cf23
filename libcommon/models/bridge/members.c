#include "models/bridge/members.h"

#include "stats/quantile.h"

#include <stdlib.h>
#include <string.h>

static double *cell_in(double *grid, const StoredRun *run, int cell)
{
    return grid + (size_t)run->pattern->cell_time[cell] * run->panel->n_series +
           run->pattern->cell_series[cell];
}

static double *copy_of_grid(const StoredRun *run, const double *grid)
{
    const size_t size = (size_t)run->panel->n_time * run->panel->n_series;
    return memcpy(NEW(double, size), grid, size * sizeof *grid);
}

double *members_mean_grid(const StoredRun *run, Error *error)
{
    const int cells = run->pattern->n_cells;
    const size_t length = (size_t)run->chains * run->draws;
    double *sums = NEW(double, cells);
    DrawCursor cursor = {.array = &run->y_missing};
    bool ok = true;
    for (size_t d = 0; ok && d < length; d++) {
        const double *values =
            stored_draw(&cursor, (int)(d / run->draws), (int)(d % run->draws), error);
        ok = values != NULL;
        for (int cell = 0; ok && cell < cells; cell++)
            sums[cell] += values[cell];
    }
    draw_cursor_free(&cursor);
    double *grid = ok ? copy_of_grid(run, run->panel->y) : NULL;
    for (int cell = 0; ok && cell < cells; cell++)
        *cell_in(grid, run, cell) = sums[cell] / (double)length;
    free(sums);
    return grid;
}

typedef struct {
    const StoredRun *run;
    Stretch *stretch;
    DrawCursor cursor;
    double *grid; /* the draw in hand */
    double *sums; /* [term] */
} Work;

static void list_weights(Members *members, Stretch *stretch)
{
    const int terms = stretch->equation.count, count = (stretch->end - stretch->first) * terms;
    stretch->weights = ARENA_NEW(&members->arena, Weights, count);
    for (int k = 0; k < count; k++) {
        stretch->weights[k] = equation_weights(&stretch->equation, k % terms,
                                               members->open.row[stretch->first + k / terms]);
        arena_adopt(&members->arena, stretch->weights[k].weight);
    }
}

static double bridge_value(const Work *work, const double *grid, int period, const double *b,
                           double error)
{
    const Equation *equation = &work->stretch->equation;
    for (int j = 0; j < equation->count; j++)
        work->sums[j] = grid_sum(equation->panel, grid, equation->terms[j].series,
                                 stretch_weights(work->stretch, period, j));
    return equation_value(equation, work->sums, b, error);
}

static void record_draw(const Members *members, const Work *work, const RegressionChain *chain,
                        size_t d)
{
    const OpenPeriods *open = &members->open;
    const Stretch *stretch = work->stretch;
    const Equation *equation = &stretch->equation;
    const double revision = open->revision / (equation->spread * equation->spread);
    for (int p = stretch->first; p < stretch->end; p++) {
        members->draws[MEMBER_FACTOR][p * members->length + d] =
            grid_sum(equation->panel, work->grid, equation->target, &open->weights[p]);
        members->draws[MEMBER_BRIDGE][p * members->length + d] = bridge_value(
            work, work->grid, p, chain->b, regression_draw_error(chain, open->row[p], revision));
    }
    for (int j = 0; j < equation->regression.terms; j++)
        stretch->b[j] += chain->mean[j] / (double)members->length;
}

static bool broke_down(const Members *members, const StoredRun *run, Error *error)
{
    return FAIL(error,
                "%s: the regression of %s broke down; check the scale of its parts, or give "
                "--bridge off",
                store_name(run->store), run->panel->series.items[members->target]);
}

static bool draw_chain(const Members *members, Work *work, int seed, int number, Error *error)
{
    const StoredRun *run = work->run;
    RegressionChain chain;
    bool ok = regression_start(&chain, &work->stretch->equation.regression, seed, number) ||
              broke_down(members, run, error);
    for (int draw = 0; ok && draw < run->draws; draw++) {
        const double *values = stored_draw(&work->cursor, number, draw, error);
        ok = values && (regression_sweep(&chain) || broke_down(members, run, error));
        for (int cell = 0; ok && cell < run->pattern->n_cells; cell++)
            *cell_in(work->grid, run, cell) = values[cell];
        if (ok)
            record_draw(members, work, &chain, (size_t)number * run->draws + draw);
    }
    arena_free(&chain.arena);
    return ok;
}

static void set_mean(double *draws, size_t length, double mean)
{
    double shift = mean;
    for (size_t d = 0; d < length; d++)
        shift -= draws[d] / (double)length;
    for (size_t d = 0; d < length; d++)
        draws[d] += shift;
}

static bool draw_stretch(Members *members, Stretch *stretch, const StoredRun *run,
                         const double *means, int seed, Error *error)
{
    stretch->b = ARENA_NEW(&members->arena, double, stretch->equation.regression.terms);
    list_weights(members, stretch);
    Work work = {run,
                 stretch,
                 {.array = &run->y_missing},
                 copy_of_grid(run, means),
                 NEW(double, stretch->equation.count)};
    bool ok = true;
    for (int chain = 0; ok && chain < run->chains; chain++)
        ok = draw_chain(members, &work, seed, chain, error);
    for (int p = stretch->first; ok && p < stretch->end; p++)
        set_mean(members->draws[MEMBER_BRIDGE] + p * members->length, members->length,
                 bridge_value(&work, means, p, stretch->b, 0));
    draw_cursor_free(&work.cursor);
    free(work.grid);
    free(work.sums);
    return ok;
}

bool members_draw(Members *members, const StoredRun *run, const double *means, int seed,
                  Error *error)
{
    const size_t length = members->length = (size_t)run->chains * run->draws;
    for (Member member = 0; member < MEMBERS; member++)
        members->draws[member] = ARENA_NEW(&members->arena, double, length * members->open.count);
    bool ok = true;
    for (int k = 0; ok && k < members->n_stretches; k++)
        ok = draw_stretch(members, &members->stretches[k], run, means, seed, error);
    return ok;
}

void members_pool(const Members *members, double share, double *shifts)
{
    const size_t length = members->length;
    const int periods = members->open.count;
    Ranked *factor = NEW(Ranked, 3 * length), *bridge = factor + length, *spare = bridge + length;
    for (int p = 0; p < periods; p++) {
        quantile_sort(members->draws[MEMBER_FACTOR] + p * length, length, factor, spare);
        quantile_sort(members->draws[MEMBER_BRIDGE] + p * length, length, bridge, spare);
        for (size_t rank = 0; rank < length; rank++)
            shifts[factor[rank].origin * periods + p] =
                share * (bridge[rank].value - factor[rank].value);
    }
    free(factor);
}

void members_free(Members *members)
{
    arena_free(&members->open.arena);
    for (int k = 0; k < members->n_stretches; k++)
        arena_free(&members->stretches[k].equation.arena);
    arena_free(&members->arena);
}
