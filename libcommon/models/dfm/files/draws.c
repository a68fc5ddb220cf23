#include "models/dfm/files/draws.h"

#include "base/memory.h"
#include "models/dfm/spec.h"

#include <math.h>
#include <stdlib.h>

int *dfm_read_trend_series(const Store *store, const char *group, const Panel *panel, int *count,
                           Error *error)
{
    const Path path = path_in(group, "trend_series");
    Shape shape = SHAPE(SHAPE_ANY);
    int *series = store_read_ints(store, path.text, &shape, error);
    bool *seen = NEW(bool, panel->n_series), ok = series != NULL;
    for (int j = 0; ok && j < shape.size[0]; j++) {
        ok = (series[j] >= 0 && series[j] < panel->n_series && !seen[series[j]]) ||
             FAIL(error, "%s: %s[%d] is no series of /panel, or a repeated one" FIX_THE_WRITER,
                  store_name(store), path.text, j);
        if (ok)
            seen[series[j]] = true;
    }
    free(seen);
    *count = ok ? shape.size[0] : 0;
    if (ok)
        return series;
    free(series);
    return NULL;
}

/* The numbers of chains and draws may be SHAPE_ANY. */
static bool open_factors(DfmDraws *draws, const Store *store, const Panel *panel, int chains,
                         int count, Error *error)
{
    *draws = (DfmDraws){0};
    if (!stored_open_as(&draws->f, store, "f", SHAPE(chains, count, panel->n_time, SHAPE_ANY),
                        error))
        return false;
    draws->chains = draws->f.shape.size[0];
    draws->draws = draws->f.shape.size[1];
    draws->factors = draws->f.shape.size[3];
    return stored_open_as(&draws->loading, store, "loading",
                          SHAPE(draws->chains, draws->draws, panel->n_series, draws->factors),
                          error);
}

bool dfm_draws_open_factors(DfmDraws *draws, const Store *store, const Panel *panel, Error *error)
{
    return open_factors(draws, store, panel, SHAPE_ANY, SHAPE_ANY, error);
}

static bool open_autoregressions(DfmDraws *draws, const StoredRun *run, Error *error)
{
    if (!stored_open_as(&draws->psi, run->store, "psi",
                        SHAPE(run->chains, run->draws, run->panel->n_series, SHAPE_ANY), error) ||
        !stored_open_as(&draws->phi, run->store, "phi",
                        SHAPE(run->chains, run->draws, draws->factors, SHAPE_ANY), error))
        return false;
    draws->error_lags = draws->psi.shape.size[3];
    draws->factor_lags = draws->phi.shape.size[3];
    return (draws->factors >= 1 && draws->factors <= MAX_FACTORS && draws->error_lags <= MAX_LAGS &&
            draws->factor_lags <= MAX_LAGS) ||
           FAIL(error, "%s: /posterior must have 1 to %d factors, and up to %d lags" FIX_THE_WRITER,
                store_name(run->store), MAX_FACTORS, MAX_LAGS);
}

static bool open_variances(DfmDraws *draws, const StoredRun *run, Error *error)
{
    const Shape shape =
        SHAPE(run->chains, run->panel->n_time, run->panel->n_series + draws->factors);
    draws->scale_in_logs = stored_has(run->store, "log_scale_mean");
    const char *scale = draws->scale_in_logs ? "log_scale_mean" : "scale_last";
    return stored_open_as(&draws->h_mean, run->store, "h_mean", shape, error) &&
           (!stored_has(run->store, scale) ||
            stored_open_as(&draws->scale, run->store, scale, shape, error));
}

static bool open_trends(DfmDraws *draws, const StoredRun *run, Error *error)
{
    if (!stored_has(run->store, "trend_series"))
        return true;
    draws->trend_series =
        dfm_read_trend_series(run->store, POSTERIOR_GROUP, run->panel, &draws->trends, error);
    return draws->trend_series &&
           stored_open_as(&draws->trend, run->store, "trend",
                          SHAPE(run->chains, run->draws, run->panel->n_time, draws->trends), error);
}

bool dfm_draws_open(DfmDraws *draws, const StoredRun *run, Error *error)
{
    return open_factors(draws, run->store, run->panel, run->chains, run->draws, error) &&
           open_autoregressions(draws, run, error) && open_variances(draws, run, error) &&
           open_trends(draws, run, error);
}

void dfm_draws_free(DfmDraws *draws)
{
    free(draws->trend_series);
    *draws = (DfmDraws){0};
}

bool dfm_draws_log_variances(const DfmDraws *draws, int chain, double *values, Error *error)
{
    const bool scaled = draws->scale.store != NULL;
    double *h = stored_chain(&draws->h_mean, chain, error);
    double *scale = h && scaled ? stored_chain(&draws->scale, chain, error) : NULL;
    const bool ok = h && (scale || !scaled);
    const size_t cells = shape_count(&draws->h_mean.shape) / (size_t)draws->chains;
    for (size_t cell = 0; ok && cell < cells; cell++) {
        values[cell] = h[cell];
        if (scale)
            values[cell] += draws->scale_in_logs ? scale[cell] : log(scale[cell] * scale[cell]);
    }
    free(scale);
    free(h);
    return ok;
}

int dfm_align_sign(double *sum, const double *loading, double weight, int series, int factors,
                   int factor)
{
    double agreement = 0;
    for (int i = factor; i < series * factors; i += factors)
        agreement += sum[i] * loading[i];
    const int sign = agreement < 0 ? -1 : 1;
    for (int i = factor; i < series * factors; i += factors)
        sum[i] += sign * weight * loading[i];
    return sign;
}
