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
    DrawCursor cursor;
    double *grid; /* the draw in hand */
    double *sums; /* [term] */
} Work;

static void list_weights(Members *members)
{
    const int terms = members->equation.count;
    members->weights = ARENA_NEW(&members->arena, Weights, members->open.count * terms);
    for (int k = 0; k < members->open.count * terms; k++) {
        members->weights[k] =
            equation_weights(&members->equation, k % terms, members->open.row[k / terms]);
        arena_adopt(&members->arena, members->weights[k].weight);
    }
}

static double bridge_value(const Members *members, const Work *work, const double *grid, int period,
                           const double *b, double error)
{
    const Equation *equation = &members->equation;
    for (int j = 0; j < equation->count; j++)
        work->sums[j] = grid_sum(equation->panel, grid, equation->terms[j].series,
                                 &members->weights[period * equation->count + j]);
    return equation_value(equation, work->sums, b, error);
}

static void record_draw(const Members *members, const Work *work, const RegressionChain *chain,
                        size_t d)
{
    const OpenPeriods *open = &members->open;
    const Equation *equation = &members->equation;
    const double revision = open->revision / (equation->spread * equation->spread);
    for (int p = 0; p < open->count; p++) {
        members->draws[MEMBER_FACTOR][p * members->length + d] =
            grid_sum(equation->panel, work->grid, equation->target, &open->weights[p]);
        members->draws[MEMBER_BRIDGE][p * members->length + d] =
            bridge_value(members, work, work->grid, p, chain->b,
                         regression_draw_error(chain, open->row[p], revision));
    }
    for (int j = 0; j < equation->regression.terms; j++)
        members->b[j] += chain->mean[j] / (double)members->length;
}

static bool broke_down(const Members *members, const StoredRun *run, Error *error)
{
    return FAIL(error,
                "%s: the regression of %s broke down; check the scale of its parts, or give "
                "--bridge off",
                store_name(run->store), run->panel->series.items[members->equation.target]);
}

static bool draw_chain(const Members *members, Work *work, int seed, int number, Error *error)
{
    const StoredRun *run = work->run;
    RegressionChain chain;
    bool ok = regression_start(&chain, &members->equation.regression, seed, number) ||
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

bool members_draw(Members *members, const StoredRun *run, const double *means, int seed,
                  Error *error)
{
    const size_t length = members->length = (size_t)run->chains * run->draws;
    for (Member member = 0; member < MEMBERS; member++)
        members->draws[member] = ARENA_NEW(&members->arena, double, length * members->open.count);
    members->b = ARENA_NEW(&members->arena, double, members->equation.regression.terms);
    list_weights(members);
    Work work = {run,
                 {.array = &run->y_missing},
                 copy_of_grid(run, means),
                 NEW(double, members->equation.count)};
    bool ok = true;
    for (int chain = 0; ok && chain < run->chains; chain++)
        ok = draw_chain(members, &work, seed, chain, error);
    for (int p = 0; ok && p < members->open.count; p++)
        set_mean(members->draws[MEMBER_BRIDGE] + p * length, length,
                 bridge_value(members, &work, means, p, members->b, 0));
    draw_cursor_free(&work.cursor);
    free(work.grid);
    free(work.sums);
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
    arena_free(&members->equation.arena);
    arena_free(&members->arena);
}
