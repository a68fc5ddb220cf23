#include "results/summary/trend_growth.h"

#include "models/dfm/files/draws.h"
#include "panel/aggregation.h"
#include "results/units.h"

#include <math.h>
#include <stdlib.h>

/* The average's weights fall by a factor of e in so many years, each way. Of a cycle of eight years
 * a seventh is left. */
static const double YEARS_OF_MEMORY = 3;

/* Of each chain. More would cost every run of a study time, and change no digit that is shown. */
enum { MOST_DRAWS = 100 };

typedef struct {
    const Panel *panel;
    int rows, latest, trends, *series;
    DfmDraws dfm;
    StoredArray trend;
    int draws;      /* of each chain */
    double *common; /* [time] */
    double *pivots; /* [time] */
    float *paths;   /* [time][trend][chain][draw] standardised */
    Arena arena;
} Work;

/*
 * Replaces x by the m that minimises sum (x - m)^2 + penalty * sum (change in m)^2, which has the
 * same mean. The rows after `latest` are forecasts, and carry no weight.
 */
static void smooth(const Work *work, double *x)
{
    const double penalty = pow(YEARS_OF_MEMORY * panel_frequency(work->panel), 2);
    double *pivots = work->pivots;
    for (int t = 0; t <= work->latest; t++) {
        const double carried = t ? penalty / pivots[t - 1] : 0;
        pivots[t] = 1 + penalty * ((t > 0) + (t < work->latest) - carried);
        x[t] += t ? carried * x[t - 1] : 0;
    }
    for (int t = work->latest; t >= 0; t--)
        x[t] = (x[t] + (t < work->latest ? penalty * x[t + 1] : 0)) / pivots[t];
    for (int t = work->latest + 1; t < work->rows; t++)
        x[t] = x[work->latest];
}

static void add_draw(Work *work, int draw, const double *f, const double *loading,
                     const double *trend)
{
    const int k = work->dfm.factors;
    const size_t length = (size_t)work->dfm.chains * work->draws;
    for (int j = 0; j < work->trends; j++) {
        for (int t = 0; t <= work->latest; t++) {
            work->common[t] = 0;
            for (int m = 0; m < k; m++)
                work->common[t] += loading[work->series[j] * k + m] * f[t * k + m];
        }
        smooth(work, work->common);
        for (int t = 0, i = j; t < work->rows; t++, i += work->trends)
            work->paths[i * length + draw] = (float)(trend[i] + work->common[t]);
    }
}

static bool add_draws(Work *work, Error *error)
{
    DrawCursor cursors[] = {
        {.array = &work->dfm.f}, {.array = &work->dfm.loading}, {.array = &work->trend}};
    const double *values[COUNT_OF(cursors)];
    bool ok = true;
    for (int d = 0; ok && d < work->dfm.chains * work->draws; d++) {
        const int draw = work->dfm.draws - work->draws + d % work->draws;
        for (size_t k = 0; ok && k < COUNT_OF(cursors); k++)
            ok = (values[k] = stored_draw(&cursors[k], d / work->draws, draw, error)) != NULL;
        if (ok)
            add_draw(work, d, values[0], values[1], values[2]);
    }
    for (size_t k = 0; k < COUNT_OF(cursors); k++)
        draw_cursor_free(&cursors[k]);
    return ok;
}

/*
 * [time] The mean that the slow part must have: that of the drifting mean, and of the average of
 * all the rest. The rest includes the series' own errors, whose outliers need not cancel.
 */
static double *find_centre(const Work *work, const Summary *summary, int j)
{
    const int i = work->series[j];
    const double *drift = summary->trend->estimate.mean + j;
    double *centre = NEW(double, work->rows);
    for (int t = 0, cell = summary->pattern->first_cell[i]; t < work->rows; t++) {
        const double y = *panel_y(work->panel, t, i);
        centre[t] = (isnan(y) ? summary->missing->estimate.mean[cell++] : y) -
                    drift[(size_t)t * work->trends];
    }
    smooth(work, centre);
    for (int t = 0; t < work->rows; t++)
        centre[t] += drift[(size_t)t * work->trends];
    return centre;
}

/* A quarter whose months all grow at the trend has the sum of its weights times that growth. */
static void describe(const Work *work, const Summary *summary, Block *block, int j)
{
    const int i = work->series[j];
    const size_t length = (size_t)work->dfm.chains * work->draws;
    const NativeSeries native = aggregation_native(work->panel, i);
    const Units units = units_of(work->panel, i);
    Diagnostics *diagnostics = diagnostics_new(work->dfm.chains, work->draws);
    double *x = NEW(double, length), *centre = find_centre(work, summary, j);
    for (int t = 0, quantity = j; t < work->rows; t++, quantity += work->trends) {
        const float *path = work->paths + quantity * length;
        double shift = centre[t];
        for (size_t d = 0; d < length; d++)
            shift -= path[d] / (double)length;
        for (size_t d = 0; d < length; d++)
            x[d] = native.weight_sum *
                   ((path[d] + shift) * work->panel->scale[i] + work->panel->center[i]);
        const DrawSummary quoted =
            units_show_summary(units, diagnostics_describe(diagnostics, x, NULL));
        block_set_estimate(block, &block->estimate, quantity, &quoted);
    }
    free(centre);
    free(x);
    free(native.values);
    diagnostics_free(diagnostics);
}

static Block *begin_block(Summary *summary, const Store *store)
{
    const Block *trend = summary->trend;
    Block *block = &summary->blocks[summary->n_blocks++];
    *block = (Block){.name = memory_format("trend_growth"), .rank = 2, .count = trend->count};
    block->axes[0] = axis_read(store, POSTERIOR_GROUP, trend->axes[0].name, trend->axes[0].length);
    block->axes[1] = (Axis){.name = memory_format("trend"), .length = trend->axes[1].length};
    names_extend(&block->axes[1].labels, &trend->axes[1].labels);
    block->estimate = block_new_estimate(block);
    summary->trend_growth = block;
    return block;
}

bool trend_growth_add(Summary *summary, const Store *store, Error *error)
{
    if (!summary->trend || !summary->factor || !summary->missing || !stored_has(store, "loading"))
        return true;
    const Panel *panel = summary->panel;
    Work work = {panel, panel->n_time, .latest = summary->latest};
    work.series = arena_adopt(
        &work.arena, dfm_read_trend_series(store, POSTERIOR_GROUP, panel, &work.trends, error));
    bool ok = work.series && dfm_draws_open_factors(&work.dfm, store, panel, error) &&
              stored_open_as(&work.trend, store, "trend",
                             SHAPE(work.dfm.chains, work.dfm.draws, work.rows, work.trends), error);
    if (ok) {
        work.draws = work.dfm.draws < MOST_DRAWS ? work.dfm.draws : MOST_DRAWS;
        work.common = ARENA_NEW(&work.arena, double, work.rows);
        work.pivots = ARENA_NEW(&work.arena, double, work.rows);
        work.paths = ARENA_NEW(&work.arena, float,
                               (size_t)summary->trend->count *work.dfm.chains *work.draws);
        ok = add_draws(&work, error);
    }
    Block *block = ok ? begin_block(summary, store) : NULL;
    for (int j = 0; ok && j < work.trends; j++)
        describe(&work, summary, block, j);
    dfm_draws_free(&work.dfm);
    arena_free(&work.arena);
    return ok;
}
