#include "report/data/structure.h"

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

static bool read_draws(Draws *draws, const Store *store, Arena *arena, Error *error)
{
    Shape f, loading;
    if (!store_shape(store, "/posterior/f", &f, error) ||
        !store_shape(store, "/posterior/loading", &loading, error))
        return false;
    if (f.rank != 4 || loading.rank != 4 || f.size[0] < 1 || f.size[1] < 1 ||
        f.size[2] != draws->months || f.size[3] != draws->factors || loading.size[0] != f.size[0] ||
        loading.size[1] != f.size[1] || loading.size[2] != draws->series ||
        loading.size[3] != draws->factors)
        return FAIL(error, "%s: its draws do not fit the summary beside it; run summarize again",
                    store_name(store));
    const int chains = (int)fmin(f.size[0], MOST_DRAWS);
    const int each = (int)fmin(f.size[1], floor((double)MOST_DRAWS / chains));
    const int start[] = {0, f.size[1] - each, 0, 0};
    draws->count = chains * each;
    const size_t columns = (size_t)draws->count * draws->factors;
    draws->f = ARENA_NEW(arena, float, columns * draws->months);
    draws->loading = ARENA_NEW(arena, float, columns * draws->series);
    return store_read_finite_slab(store, "/posterior/f", start,
                                  (int[]){chains, each, draws->months, draws->factors}, draws->f,
                                  error) &&
           store_read_finite_slab(store, "/posterior/loading", start,
                                  (int[]){chains, each, draws->series, draws->factors},
                                  draws->loading, error);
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

/* Turns each draw to the side of the first, and the first to that of its largest loading. */
static void align_signs(Draws *draws, int factor)
{
    const int k = draws->factors, n = draws->series;
    const float *first = draws->loading + factor;
    for (size_t d = 0; d < (size_t)draws->count; d++) {
        float *loading = draws->loading + d * n * k + factor;
        const float side =
            d ? cblas_sdot(n, loading, k, first, k) : first[cblas_isamax(n, first, k) * k];
        if (side < 0) {
            cblas_sscal(n, -1, loading, k);
            cblas_sscal(draws->months, -1, draws->f + d * draws->months * k + factor, k);
        }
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
            align_signs(draws, j);
    measure_bands(draws->f, draws->count, draws->months * k, structure->f, scratch);
    measure_bands(draws->loading, draws->count, draws->series * k, structure->loading, scratch);
}

bool structure_read(Structure *structure, const Run *run, const Panel *panel, Error *error)
{
    *structure = (Structure){0};
    if (!stage_file_exists(run->folder, "posterior.h5"))
        return true;
    Store *store = stage_file_open(run->folder, "posterior.h5", error);
    bool ok = store != NULL;
    if (store && store_has(store, "/posterior/loading")) {
        Arena scratch = {0};
        Draws draws = {
            .months = run->n_periods, .series = run->n_series, .factors = run->n_factors};
        ok = read_draws(&draws, store, &scratch, error);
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
