#include "results/news/digest.h"

#include "io/limits.h"
#include "models/chains/update_record.h"
#include "models/dfm/spec.h"
#include "results/news/draws.h"
#include "results/summary/groups.h"

#include <stdlib.h>
#include <string.h>

enum { ARRAYS = 5 };

/* One chain's part of an array whose first axis is the chain. */
typedef struct {
    const char *path, *axes;
    Shape shape;
    double *values;
} ChainArray;

typedef struct {
    ChainArray list[ARRAYS];
} ChainArrays;

static ChainArrays arrays_of(const Parameters *p)
{
    return (ChainArrays){{
        {"/digest/loading", "chain,series,factor", SHAPE(1, p->series, p->factors), p->loading},
        {"/digest/ar", "chain,process,lag", SHAPE(1, p->processes, p->lags), p->ar},
        {"/digest/sign", "chain,factor", SHAPE(1, p->factors), p->sign},
        {"/digest/log_variance", "chain,time,process", SHAPE(1, p->months, p->processes),
         p->log_variance},
        {"/digest/trend_mean", "chain,time,trend", SHAPE(1, p->months, p->trends), p->trend},
    }};
}

static bool write_axes(const Posterior *posterior, const Parameters *sizes, Store *store,
                       Error *error)
{
    const Panel *panel = posterior->run.panel;
    return store_axis_index(store, "/digest/chain", 0, posterior->run.chains, error) &&
           store_axis_times(store, "/digest/time", panel->time, panel->n_time, error) &&
           store_axis_strings(store, "/digest/series", panel->series.items, sizes->series, error) &&
           store_axis_index(store, "/digest/factor", 1, sizes->factors, error) &&
           store_axis_index(store, "/digest/process", 0, sizes->processes, error) &&
           store_axis_index(store, "/digest/lag", 1, sizes->lags, error) &&
           store_axis_index(store, "/digest/trend", 0, sizes->trends, error) &&
           store_axis_index(store, "/digest/ahead", 1, DIGEST_MONTHS_AHEAD, error) &&
           store_write_ints(store, "/digest/trend_series", "trend", sizes->trend_series, error);
}

static bool write_chain(const ChainArray *array, int chain, Store *store, Error *error)
{
    const size_t length = shape_count(&array->shape);
    float *values = NEW(float, length);
    for (size_t i = 0; i < length; i++)
        values[i] = (float)array->values[i];
    const bool ok =
        (chain > 0 || store_create_floats(store, array->path, array->axes, &SHAPE(1), error)) &&
        (length == 0 || store_write_slab(store, array->path, (int[]){chain, 0, 0},
                                         array->shape.size, values, error));
    free(values);
    return ok;
}

static ChainArray spread_array(const Posterior *posterior, double *spread)
{
    const int processes = posterior->run.panel->n_series + posterior->draws.factors;
    return (ChainArray){"/digest/log_variance_sd", "chain,term,process",
                        SHAPE(1, SPREADS, processes), spread};
}

static bool write_spreads(const Posterior *posterior, int processes, Store *store, Error *error)
{
    const ChainArray array = spread_array(posterior, NEW(double, SPREADS *processes));
    bool ok = store_axis_index(store, "/digest/term", 0, SPREADS, error);
    for (int chain = 0; ok && chain < posterior->run.chains; chain++)
        ok = news_draws_spread(posterior, chain, array.values, error) &&
             write_chain(&array, chain, store, error);
    free(array.values);
    return ok;
}

static bool write_digest(const Posterior *posterior, Store *store, Error *error)
{
    Parameters parameters = posterior_new_parameters(posterior);
    const ChainArrays arrays = arrays_of(&parameters);
    double *forecast =
        ARENA_NEW(&parameters.arena, double, DIGEST_MONTHS_AHEAD *parameters.processes);
    bool ok = write_axes(posterior, &parameters, store, error) &&
              news_draws_forecast(posterior, DIGEST_MONTHS_AHEAD, forecast, error) &&
              store_write_doubles(store, "/digest/forecast", "ahead,process", forecast, error);
    for (int chain = 0; ok && chain < posterior->run.chains; chain++) {
        ok = news_draws_parameters(posterior, chain, &parameters, error);
        for (int a = 0; ok && a < ARRAYS; a++)
            ok = write_chain(&arrays.list[a], chain, store, error);
    }
    ok = ok && (!update_record_exists(posterior->run.store) ||
                write_spreads(posterior, parameters.processes, store, error));
    arena_free(&parameters.arena);
    return ok;
}

bool digest_keep(const Store *source, Store *store, Error *error)
{
    Posterior posterior = {0};
    Error another_model;
    const bool ok = store_has(store, "/digest") || !stored_has(source, "loading") ||
                    !news_draws_open(&posterior, source, &another_model) ||
                    write_digest(&posterior, store, error);
    posterior_free(&posterior);
    return ok;
}

static bool misfit(const Store *store, Error *error)
{
    return FAIL(error, "%s: the shapes in /digest do not fit the panel" FIX_THE_WRITER,
                store_name(store));
}

static bool check_shapes(const Posterior *posterior, Error *error)
{
    const Store *store = posterior->run.store;
    const int chains = posterior->run.chains;
    bool fits = chains >= 1 && chains <= LIMIT_CHAINS && posterior->draws.factors >= 1 &&
                posterior->draws.factors <= MAX_FACTORS && posterior->draws.error_lags <= MAX_LAGS;
    Parameters sizes = fits ? posterior_new_parameters(posterior) : (Parameters){0};
    const ChainArrays arrays = arrays_of(&sizes);
    arena_free(&sizes.arena);
    for (int a = 0; fits && a < ARRAYS; a++) {
        const Shape *expected = &arrays.list[a].shape;
        Shape found;
        if (!store_shape(store, arrays.list[a].path, &found, error))
            return false;
        fits = found.rank == expected->rank;
        for (int axis = 0; fits && axis < found.rank; axis++)
            fits = found.size[axis] == (axis ? expected->size[axis] : chains);
    }
    return fits || misfit(store, error);
}

bool digest_open(Posterior *posterior, const Store *store, Error *error)
{
    StoredRun *run = &posterior->run;
    *run = (StoredRun){.store = store, .panel = panel_read(store, error)};
    run->pattern = run->panel ? pattern_read(store, run->panel, error) : NULL;
    Shape sign = {0}, ar = {0};
    if (!run->pattern || !store_shape(store, "/digest/sign", &sign, error) ||
        !store_shape(store, "/digest/ar", &ar, error))
        return false;
    run->chains = sign.size[0];
    posterior->draws.factors = sign.size[1];
    posterior->draws.error_lags = posterior->draws.factor_lags = ar.size[2];
    posterior->draws.trend_series =
        dfm_read_trend_series(store, "/digest", run->panel, &posterior->draws.trends, error);
    return posterior->draws.trend_series && check_shapes(posterior, error);
}

/* The means in one of the summary's own groups. */
static bool read_means(const Store *store, const char *name, Shape shape, double *means,
                       Error *error)
{
    Block block = {0};
    const bool ok = block_read(&block, store, name, &shape, PART_MEAN | PARTS_FINITE, error);
    if (ok)
        memcpy(means, block.estimate.mean, block.count * sizeof *means);
    block_free(&block);
    return ok;
}

bool digest_average(const Posterior *posterior, double *f, double *y_missing, Error *error)
{
    const StoredRun *run = &posterior->run;
    return read_means(run->store, "factor", SHAPE(run->panel->n_time, posterior->draws.factors), f,
                      error) &&
           read_means(run->store, "missing", SHAPE(run->pattern->n_cells), y_missing, error);
}

bool digest_forecast(const Posterior *posterior, int ahead, double *rows, Error *error)
{
    const Store *store = posterior->run.store;
    const int processes = posterior->run.panel->n_series + posterior->draws.factors;
    if (ahead > DIGEST_MONTHS_AHEAD)
        return FAIL(error,
                    "%s: a summary forecasts only %d months beyond its sample, not %d; give its "
                    "posterior, or a later vintage",
                    store_name(store), DIGEST_MONTHS_AHEAD, ahead);
    double *year =
        store_read_finite(store, "/digest/forecast", &SHAPE(DIGEST_MONTHS_AHEAD, processes), error);
    if (!year)
        return false;
    memcpy(rows, year, (size_t)ahead * processes * sizeof *rows);
    free(year);
    return true;
}

static bool read_chain(const ChainArray *array, int chain, const Store *store, Error *error)
{
    const size_t length = shape_count(&array->shape);
    float *values = NEW(float, length);
    const bool ok = length == 0 || store_read_finite_slab(store, array->path, (int[]){chain, 0, 0},
                                                          array->shape.size, values, error);
    for (size_t i = 0; i < length; i++)
        array->values[i] = values[i];
    free(values);
    return ok;
}

bool digest_parameters(const Posterior *posterior, int chain, Parameters *parameters, Error *error)
{
    const ChainArrays arrays = arrays_of(parameters);
    bool ok = true;
    for (int a = 0; ok && a < ARRAYS; a++)
        ok = read_chain(&arrays.list[a], chain, posterior->run.store, error);
    return ok;
}

bool digest_spread(const Posterior *posterior, int chain, double *spread, Error *error)
{
    const ChainArray array = spread_array(posterior, spread);
    Shape shape;
    if (!store_shape(posterior->run.store, array.path, &shape, error))
        return false;
    return shape.rank == array.shape.rank ? read_chain(&array, chain, posterior->run.store, error)
                                          : misfit(posterior->run.store, error);
}
