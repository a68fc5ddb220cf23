#include "models/news/posterior.h"

#include "gauss/small.h"
#include "models/dfm/spec.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The parameters come first, so that they can be read without the rest. */
enum { LOADING, PSI, PHI, FACTORS, MISSING, ARRAYS, PARAMETER_ARRAYS = FACTORS };
static const char *const ARRAY_NAMES[ARRAYS] = {"loading", "psi", "phi", "f", "y_missing"};

typedef struct {
    const double *array[ARRAYS];
} Draw;

typedef void Visit(const Posterior *posterior, const Draw *draw, void *context);

static bool has_scales(const Posterior *posterior)
{
    return store_has(posterior->run.store, "/posterior/scale_last");
}

static bool check_shapes(Posterior *posterior, Error *error)
{
    const StoredRun *run = &posterior->run;
    const int chains = run->chains, draws = run->draws;
    const int months = run->panel->n_time, n = run->panel->n_series;
    Shape f = SHAPE(chains, draws, months, SHAPE_ANY);
    if (!stored_run_expect(run, "f", &f, error))
        return false;
    const int k = posterior->factors = f.size[3];
    if (k < 1 || k > MAX_FACTORS)
        return FAIL(error, "%s: /posterior/f must have 1 to %d factors" FIX_THE_WRITER,
                    store_name(run->store), MAX_FACTORS);
    Shape psi = SHAPE(chains, draws, n, SHAPE_ANY), phi = SHAPE(chains, draws, k, SHAPE_ANY);
    if (!stored_run_expect(run, "loading", &SHAPE(chains, draws, n, k), error) ||
        !stored_run_expect(run, "psi", &psi, error) ||
        !stored_run_expect(run, "phi", &phi, error) ||
        !stored_run_expect(run, "h_mean", &SHAPE(chains, months, n + k), error) ||
        (has_scales(posterior) &&
         !stored_run_expect(run, "scale_last", &SHAPE(chains, months, n + k), error)))
        return false;
    posterior->error_lags = psi.size[3];
    posterior->factor_lags = phi.size[3];
    return (posterior->error_lags <= MAX_LAGS && posterior->factor_lags <= MAX_LAGS) ||
           FAIL(error, "%s: /posterior has more than %d lags" FIX_THE_WRITER,
                store_name(run->store), MAX_LAGS);
}

bool posterior_open(Posterior *posterior, const Store *store, Error *error)
{
    Shape rows = {0};
    if (!stored_run_read(&posterior->run, store, error) ||
        (store_has(store, "/constraints") && !store_shape(store, "/constraints/z", &rows, error)))
        return false;
    if (rows.size[0] > 0)
        return FAIL(error,
                    "%s: has /constraints, whose effect news cannot split; give runs made without "
                    "outside information or series of lower frequency",
                    store_name(store));
    return check_shapes(posterior, error);
}

/* Visits every draw of a chain, of which only the first `arrays` arrays are read. */
static bool visit_draws(const Posterior *posterior, int chain, int arrays, Visit *visit,
                        void *context, Error *error)
{
    const StoredRun *run = &posterior->run;
    const size_t n = run->panel->n_series, k = posterior->factors;
    const size_t length[ARRAYS] = {n * k, n * posterior->error_lags, k * posterior->factor_lags,
                                   run->panel->n_time * k, run->pattern->n_cells};
    bool ok = true;
    for (int first = 0, count; ok && first < run->draws; first += count) {
        count = stored_run_batch(run, first, length[LOADING] + length[FACTORS] + length[MISSING]);
        double *slab[ARRAYS] = {0};
        for (int a = 0; ok && a < arrays; a++) {
            slab[a] = stored_run_slab(run, ARRAY_NAMES[a], chain, first, count, error);
            ok = slab[a] != NULL;
        }
        for (int d = 0; ok && d < count; d++) {
            Draw draw = {0};
            for (int a = 0; a < arrays; a++)
                draw.array[a] = slab[a] + d * length[a];
            visit(posterior, &draw, context);
        }
        for (int a = 0; a < ARRAYS; a++)
            free(slab[a]);
    }
    return ok;
}

/* A series' error in a row of the sample. */
static double error_at(const Posterior *posterior, const Draw *draw, int row, int series)
{
    const Pattern *pattern = posterior->run.pattern;
    const size_t k = posterior->factors;
    double y = *panel_y(posterior->run.panel, row, series);
    for (int cell = pattern->first_cell[series + 1] - 1; isnan(y); cell--)
        if (pattern->cell_time[cell] == row)
            y = draw->array[MISSING][cell];
    return y - small_dot((int)k, draw->array[LOADING] + series * k, draw->array[FACTORS] + row * k);
}

/* An autoregression `steps` after its `recent` values, newest first, which are overwritten. */
static double extrapolate(const double *ar, int lags, double *recent, int steps)
{
    for (int step = 0; step < steps; step++) {
        const double next = small_dot(lags, ar, recent);
        memmove(recent + 1, recent, lags * sizeof *recent);
        recent[0] = next;
    }
    return recent[0];
}

typedef struct {
    int last, steps; /* the row wanted is `steps` after this row of the sample */
    double *sum;
} RowSum;

static void add_row(const Posterior *posterior, const Draw *draw, void *context)
{
    const RowSum *row = context;
    const size_t n = posterior->run.panel->n_series, k = posterior->factors;
    const size_t p = posterior->error_lags, q = posterior->factor_lags;
    double f[MAX_FACTORS], recent[MAX_LAGS + 1] = {0};
    for (size_t j = 0; j < k; j++) {
        for (int lag = 0; lag <= (int)q; lag++)
            recent[lag] = lag > row->last ? 0 : draw->array[FACTORS][(row->last - lag) * k + j];
        f[j] = extrapolate(draw->array[PHI] + j * q, (int)q, recent, row->steps);
        row->sum[n + j] += f[j];
    }
    for (size_t i = 0; i < n; i++) {
        for (int lag = 0; lag <= (int)p; lag++)
            recent[lag] = lag > row->last ? 0 : error_at(posterior, draw, row->last - lag, (int)i);
        row->sum[i] += small_dot((int)k, draw->array[LOADING] + i * k, f) +
                       extrapolate(draw->array[PSI] + i * p, (int)p, recent, row->steps);
    }
}

bool posterior_means(const Posterior *posterior, int row, double *means, Error *error)
{
    const StoredRun *run = &posterior->run;
    const int processes = run->panel->n_series + posterior->factors;
    const int last = row < run->panel->n_time ? row : run->panel->n_time - 1;
    RowSum sum = {last, row - last, memset(means, 0, processes * sizeof *means)};
    for (int chain = 0; chain < run->chains; chain++)
        if (!visit_draws(posterior, chain, ARRAYS, add_row, &sum, error))
            return false;
    for (int i = 0; i < processes; i++)
        means[i] /= (double)run->chains * run->draws;
    return true;
}

Parameters posterior_new_parameters(const Posterior *posterior)
{
    const Panel *panel = posterior->run.panel;
    const int p = posterior->error_lags, q = posterior->factor_lags;
    Parameters sized = {.months = panel->n_time,
                        .series = panel->n_series,
                        .factors = posterior->factors,
                        .processes = panel->n_series + posterior->factors,
                        .lags = p > q ? p : q};
    sized.loading = ARENA_NEW(&sized.arena, double, sized.series *sized.factors);
    sized.ar = ARENA_NEW(&sized.arena, double, sized.processes *sized.lags);
    sized.precision = ARENA_NEW(&sized.arena, double, parameters_grid_length(&sized));
    sized.sign = ARENA_NEW(&sized.arena, double, sized.factors);
    return sized;
}

static void add_parameters(const Posterior *posterior, const Draw *draw, void *context)
{
    const Parameters *mean = context;
    const int n = mean->series, k = mean->factors;
    const double share = 1.0 / posterior->run.draws, *loading = draw->array[LOADING];
    for (int j = 0; j < k; j++) {
        double agreement = 0;
        for (int i = 0; i < n; i++)
            agreement += mean->loading[i * k + j] * loading[i * k + j];
        const double turned = agreement < 0 ? -share : share;
        for (int i = 0; i < n; i++)
            mean->loading[i * k + j] += turned * loading[i * k + j];
        mean->sign[j] += turned;
    }
    const int p = posterior->error_lags, q = posterior->factor_lags;
    for (int i = 0; i < n * p; i++)
        mean->ar[i / p * mean->lags + i % p] += share * draw->array[PSI][i];
    for (int j = 0; j < k * q; j++)
        mean->ar[(n + j / q) * mean->lags + j % q] += share * draw->array[PHI][j];
}

static bool read_precisions(const Posterior *posterior, int chain, Parameters *mean, Error *error)
{
    const bool scaled = has_scales(posterior);
    double *h = stored_run_slab(&posterior->run, "h_mean", chain, 0, mean->months, error);
    double *scale =
        h && scaled ? stored_run_slab(&posterior->run, "scale_last", chain, 0, mean->months, error)
                    : NULL;
    const bool ok = h && (scale || !scaled);
    for (size_t cell = 0; ok && cell < parameters_grid_length(mean); cell++)
        mean->precision[cell] = exp(-h[cell]) / (scale ? scale[cell] * scale[cell] : 1);
    free(scale);
    free(h);
    return ok;
}

bool posterior_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                          Error *error)
{
    const size_t factors = parameters->factors, processes = parameters->processes;
    memset(parameters->loading, 0, parameters->series * factors * sizeof(double));
    memset(parameters->ar, 0, processes * parameters->lags * sizeof(double));
    memset(parameters->sign, 0, factors * sizeof(double));
    return visit_draws(posterior, chain, PARAMETER_ARRAYS, add_parameters, parameters, error) &&
           read_precisions(posterior, chain, parameters, error);
}
