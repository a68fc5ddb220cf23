#include "report/data/structure.h"

#include "models/dfm/files/draws.h"
#include "report/data/stage_files.h"
#include "stats/quantile.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

/* Bounds the report's time and memory: each chain gives its share, from its end. */
enum { MOST_DRAWS = 1000 };

typedef struct {
    int count, months, series, factors;
    float *f;       /* [draw][time][factor] */
    float *loading; /* [draw][series][factor] */
} Draws;

/* Fills values[chain][draw][quantity] with the last `each` draws of the first chains. */
static bool read_last(const StoredArray *array, int chains, int each, float *values, Error *error)
{
    const size_t width = stored_quantities(array);
    DrawCursor cursor = {.array = array};
    bool ok = true;
    for (int d = 0; ok && d < chains * each; d++) {
        const double *draw =
            stored_draw(&cursor, d / each, array->shape.size[1] - each + d % each, error);
        ok = draw != NULL;
        for (size_t i = 0; ok && i < width; i++)
            *values++ = (float)draw[i];
    }
    draw_cursor_free(&cursor);
    return ok;
}

static bool read_draws(Draws *draws, const Store *store, const Panel *panel, Arena *arena,
                       Error *error)
{
    DfmDraws stored;
    if (!dfm_draws_open_factors(&stored, store, panel, error) || stored.chains < 1 ||
        stored.draws < 1 || stored.factors != draws->factors)
        return FAIL(error, "%s: its draws do not fit the summary beside it; run summarize again",
                    store_name(store));
    const int chains = (int)fmin(stored.chains, MOST_DRAWS);
    const int each = (int)fmin(stored.draws, floor((double)MOST_DRAWS / chains));
    draws->count = chains * each;
    const size_t columns = (size_t)draws->count * draws->factors;
    draws->f = ARENA_NEW(arena, float, columns * draws->months);
    draws->loading = ARENA_NEW(arena, float, columns * draws->series);
    return read_last(&stored.f, chains, each, draws->f, error) &&
           read_last(&stored.loading, chains, each, draws->loading, error);
}

/* [time][series] Weights whose product with a factor is cov(factor, series) / var(series). */
static float *regression_weights(const Panel *panel, Arena *arena)
{
    float *weights = ARENA_NEW(arena, float, panel->n_time * panel->n_series);
    for (int i = 0; i < panel->n_series; i++) {
        double count = 0, sum = 0, squares = 0;
        for (int t = 0; t < panel->n_time; t++) {
            const double y = *panel_y(panel, t, i);
            if (!isnan(y)) {
                count++;
                sum += y;
                squares += y * y;
            }
        }
        const double spread = squares - sum * sum / count;
        for (int t = 0; spread > 0 && t < panel->n_time; t++)
            if (!isnan(*panel_y(panel, t, i)))
                weights[t * panel->n_series + i] =
                    (float)((*panel_y(panel, t, i) - sum / count) / spread);
    }
    return weights;
}

static void measure_shares(const Draws *draws, const Panel *panel, double *share, Arena *arena)
{
    const int k = draws->factors, size = draws->series * k;
    const float *weights = regression_weights(panel, arena);
    float *slope = ARENA_NEW(arena, float, size);
    for (size_t d = 0; d < (size_t)draws->count; d++) {
        cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, draws->series, k, draws->months, 1,
                    weights, draws->series, draws->f + d * draws->months * k, k, 0, slope, k);
        for (int i = 0; i < size; i++)
            share[i] += (double)slope[i] * draws->loading[d * size + i] / draws->count;
    }
}

/* Turns the draws to one side: that on which the largest mean loading is positive. */
static void align_signs(Draws *draws, int factor, Arena *arena)
{
    const int k = draws->factors, n = draws->series;
    double *sum = ARENA_NEW(arena, double, n), *column = ARENA_NEW(arena, double, n);
    int *sign = ARENA_NEW(arena, int, draws->count);
    for (size_t d = 0; d < (size_t)draws->count; d++) {
        for (int i = 0; i < n; i++)
            column[i] = draws->loading[(d * n + i) * k + factor];
        sign[d] = dfm_align_sign(sum, column, 1, n, 1, 0);
    }
    const double largest = sum[cblas_idamax(n, sum, 1)];
    for (size_t d = 0; d < (size_t)draws->count; d++)
        if (sign[d] * largest < 0) {
            cblas_sscal(n, -1, draws->loading + d * n * k + factor, k);
            cblas_sscal(draws->months, -1, draws->f + d * draws->months * k + factor, k);
        }
}

/* `values` is [draw][quantity]. */
static void measure_bands(const float *values, int draws, int quantities, Band *bands, Arena *arena)
{
    double *column = ARENA_NEW(arena, double, draws);
    Ranked *sorted = ARENA_NEW(arena, Ranked, 2 * draws);
    for (int i = 0; i < quantities; i++) {
        double sum = 0;
        for (size_t d = 0; d < (size_t)draws; d++)
            sum += column[d] = values[d * quantities + i];
        quantile_sort(column, draws, sorted, sorted + draws);
        bands[i] = (Band){sum / draws, quantile_of_sorted(sorted, draws, QUANTILE_LEVELS[Q16]),
                          quantile_of_sorted(sorted, draws, QUANTILE_LEVELS[Q84])};
    }
}

static void measure(Structure *structure, Draws *draws, const Run *run, const Panel *panel,
                    Arena *scratch)
{
    const int k = draws->factors;
    structure->draws = draws->count;
    structure->f = ARENA_NEW(&structure->arena, Band, draws->months * k);
    structure->loading = ARENA_NEW(&structure->arena, Band, draws->series * k);
    structure->share = ARENA_NEW(&structure->arena, double, draws->series *k);
    measure_shares(draws, panel, structure->share, scratch);
    for (int j = 0; j < k; j++)
        if (run->modes.adrift[j])
            align_signs(draws, j, scratch);
    measure_bands(draws->f, draws->count, draws->months * k, structure->f, scratch);
    measure_bands(draws->loading, draws->count, draws->series * k, structure->loading, scratch);
}

bool structure_read(Structure *structure, const Run *run, const Panel *panel, Error *error)
{
    *structure = (Structure){0};
    if (!file_exists_in(run->folder, "posterior.h5"))
        return true;
    Store *store = stage_file_open(run->folder, "posterior.h5", error);
    bool ok = store != NULL;
    if (store && stored_has(store, "loading")) {
        Arena scratch = {0};
        Draws draws = {
            .months = run->n_periods, .series = run->n_series, .factors = run->n_factors};
        ok = read_draws(&draws, store, panel, &scratch, error);
        if (ok)
            measure(structure, &draws, run, panel, &scratch);
        arena_free(&scratch);
    }
    store_close(store);
    return ok;
}

void structure_free(Structure *structure)
{
    arena_free(&structure->arena);
}
