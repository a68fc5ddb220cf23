#include "results/news/draws.h"

#include "gauss/small.h"
#include "models/dfm/spec.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LOADING, PSI, PHI, TREND, FACTORS, MISSING, ARRAYS };

/* The arrays first .. last. */
typedef struct {
    int first, last;
} Arrays;

typedef struct {
    const double *array[ARRAYS];
} Draw;

typedef void Visit(const Posterior *posterior, const Draw *draw, void *context);

bool news_draws_open(Posterior *posterior, const Store *store, Error *error)
{
    return stored_run_read(&posterior->run, store, error) &&
           dfm_draws_open(&posterior->draws, &posterior->run, error);
}

/* Visits every draw of a chain, of which only some arrays are read. */
static bool visit_draws(const Posterior *posterior, int chain, Arrays arrays, Visit *visit,
                        void *context, Error *error)
{
    const DfmDraws *draws = &posterior->draws;
    DrawCursor cursors[ARRAYS] = {
        [LOADING].array = &draws->loading, [PSI].array = &draws->psi,
        [PHI].array = &draws->phi,         [TREND].array = draws->trends ? &draws->trend : NULL,
        [FACTORS].array = &draws->f,       [MISSING].array = &posterior->run.y_missing};
    bool ok = true;
    for (int d = 0; ok && d < draws->draws; d++) {
        Draw draw = {0};
        for (int a = arrays.first; ok && a <= arrays.last; a++)
            ok = !cursors[a].array || (draw.array[a] = stored_draw(&cursors[a], chain, d, error));
        if (ok)
            visit(posterior, &draw, context);
    }
    for (int a = 0; a < ARRAYS; a++)
        draw_cursor_free(&cursors[a]);
    return ok;
}

static bool visit_chains(const Posterior *posterior, Arrays arrays, Visit *visit, void *context,
                         Error *error)
{
    bool ok = true;
    for (int chain = 0; ok && chain < posterior->run.chains; chain++)
        ok = visit_draws(posterior, chain, arrays, visit, context, error);
    return ok;
}

static double share_of_draw(const Posterior *posterior)
{
    return 1 / ((double)posterior->run.chains * posterior->run.draws);
}

typedef struct {
    double *f, *y_missing;
} Means;

static void add_to_means(const Posterior *posterior, const Draw *draw, void *context)
{
    const Means *means = context;
    const double share = share_of_draw(posterior);
    for (int i = 0; i < posterior->run.panel->n_time * posterior->draws.factors; i++)
        means->f[i] += share * draw->array[FACTORS][i];
    for (int cell = 0; cell < posterior->run.pattern->n_cells; cell++)
        means->y_missing[cell] += share * draw->array[MISSING][cell];
}

bool news_draws_average(const Posterior *posterior, double *f, double *y_missing, Error *error)
{
    return visit_chains(posterior, (Arrays){FACTORS, MISSING}, add_to_means, &(Means){f, y_missing},
                        error);
}

typedef struct {
    int ahead;
    int *trend_of;   /* [series] or -1 */
    double *path;    /* [MAX_LAGS + ahead] one process, up to and beyond the sample's end */
    double *factors; /* [ahead][factor] */
    double *rows;
} Forecast;

static double trend_at(const Posterior *posterior, const Draw *draw, int row, int trend)
{
    return trend < 0 ? 0 : draw->array[TREND][row * posterior->draws.trends + trend];
}

/* A series less its common component, in a row of the sample. */
static double residual_at(const Posterior *posterior, const Draw *draw, int row, int series)
{
    const Pattern *pattern = posterior->run.pattern;
    const size_t k = posterior->draws.factors;
    double y = *panel_y(posterior->run.panel, row, series);
    for (int cell = pattern->first_cell[series + 1] - 1; isnan(y); cell--)
        if (pattern->cell_time[cell] == row)
            y = draw->array[MISSING][cell];
    return y - small_dot((int)k, draw->array[LOADING] + series * k, draw->array[FACTORS] + row * k);
}

/* Continues an autoregression from path[-lags .. -1]. */
static void extrapolate(const double *ar, int lags, double *path, int steps)
{
    for (int step = 0; step < steps; step++) {
        path[step] = 0;
        for (int lag = 0; lag < lags; lag++)
            path[step] += ar[lag] * path[step - 1 - lag];
    }
}

/* A trend stays where the sample leaves it. */
static void add_forecast(const Posterior *posterior, const Draw *draw, void *context)
{
    const Forecast *forecast = context;
    const int n = posterior->run.panel->n_series, k = posterior->draws.factors;
    const int p = posterior->draws.error_lags, q = posterior->draws.factor_lags;
    const int end = posterior->run.panel->n_time, ahead = forecast->ahead;
    const double share = share_of_draw(posterior);
    double *path = forecast->path + MAX_LAGS;
    for (int j = 0; j < k; j++) {
        for (int t = end - q; t < end; t++)
            path[t - end] = t < 0 ? 0 : draw->array[FACTORS][t * k + j];
        extrapolate(draw->array[PHI] + (size_t)j * q, q, path, ahead);
        for (int step = 0; step < ahead; step++) {
            forecast->factors[step * k + j] = path[step];
            forecast->rows[(size_t)step * (n + k) + n + j] += share * path[step];
        }
    }
    for (int i = 0; i < n; i++) {
        const int trend = forecast->trend_of[i];
        for (int t = end - p; t < end; t++)
            path[t - end] =
                t < 0 ? 0
                      : residual_at(posterior, draw, t, i) - trend_at(posterior, draw, t, trend);
        extrapolate(draw->array[PSI] + (size_t)i * p, p, path, ahead);
        for (size_t step = 0; step < (size_t)ahead; step++)
            forecast->rows[step * (n + k) + i] +=
                share *
                (trend_at(posterior, draw, end - 1, trend) + path[step] +
                 small_dot(k, draw->array[LOADING] + (size_t)i * k, forecast->factors + step * k));
    }
}

bool news_draws_forecast(const Posterior *posterior, int ahead, double *rows, Error *error)
{
    const int n = posterior->run.panel->n_series;
    Arena arena = {0};
    Forecast forecast = {.ahead = ahead,
                         .trend_of = ARENA_NEW(&arena, int, n),
                         .path = ARENA_NEW(&arena, double, MAX_LAGS + ahead),
                         .factors = ARENA_NEW(&arena, double, ahead * posterior->draws.factors)};
    forecast.rows = rows;
    memset(forecast.trend_of, -1, n * sizeof *forecast.trend_of);
    for (int j = 0; j < posterior->draws.trends; j++)
        forecast.trend_of[posterior->draws.trend_series[j]] = j;
    const bool ok =
        visit_chains(posterior, (Arrays){LOADING, MISSING}, add_forecast, &forecast, error);
    arena_free(&arena);
    return ok;
}

static void add_parameters(const Posterior *posterior, const Draw *draw, void *context)
{
    const Parameters *mean = context;
    const int n = mean->series, k = mean->factors;
    const double share = 1.0 / posterior->run.draws;
    for (int j = 0; j < k; j++)
        mean->sign[j] +=
            share * dfm_align_sign(mean->loading, draw->array[LOADING], share, n, k, j);
    const int p = posterior->draws.error_lags, q = posterior->draws.factor_lags;
    for (int i = 0; i < n * p; i++)
        mean->ar[i / p * mean->lags + i % p] += share * draw->array[PSI][i];
    for (int j = 0; j < k * q; j++)
        mean->ar[(n + j / q) * mean->lags + j % q] += share * draw->array[PHI][j];
    for (int i = 0; i < mean->months * mean->trends; i++)
        mean->trend[i] += share * draw->array[TREND][i];
}

bool news_draws_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                           Error *error)
{
    const size_t factors = parameters->factors, processes = parameters->processes;
    memset(parameters->loading, 0, parameters->series * factors * sizeof(double));
    memset(parameters->ar, 0, processes * parameters->lags * sizeof(double));
    memset(parameters->trend, 0, (size_t)parameters->months * parameters->trends * sizeof(double));
    memset(parameters->sign, 0, factors * sizeof(double));
    return visit_draws(posterior, chain, (Arrays){LOADING, TREND}, add_parameters, parameters,
                       error) &&
           dfm_draws_log_variances(&posterior->draws, chain, parameters->log_variance, error);
}

static double *read_grid(const Posterior *posterior, const char *name, int chain, Error *error)
{
    StoredArray array;
    return stored_open_as(&array, posterior->run.store, name, posterior->draws.h_mean.shape, error)
               ? stored_chain(&array, chain, error)
               : NULL;
}

/* A tail's spread hardly depends on the month, so the last draw of all months measures it. */
static bool find_tail_spread(const Posterior *posterior, int chain, double *spread, Error *error)
{
    const int months = posterior->run.panel->n_time;
    const int processes = posterior->draws.h_mean.shape.size[2];
    double *mean = stored_chain(&posterior->draws.scale, chain, error);
    double *last = mean ? read_grid(posterior, "scale_last", chain, error) : NULL;
    const bool ok = last != NULL;
    for (int i = 0; ok && i < processes; i++) {
        double squares = 0;
        for (int cell = i; cell < months * processes; cell += processes)
            squares += pow(2 * log(last[cell]) - mean[cell], 2);
        spread[i] = sqrt(squares / months);
    }
    free(mean);
    free(last);
    return ok;
}

bool news_draws_spread(const Posterior *posterior, int chain, double *spread, Error *error)
{
    const Panel *panel = posterior->run.panel;
    const size_t processes = posterior->draws.h_mean.shape.size[2];
    double *h_sd = read_grid(posterior, "h_sd", chain, error);
    if (!h_sd)
        return false;
    memset(spread, 0, SPREADS * processes * sizeof *spread);
    memcpy(spread + SPREAD_OF_VOLATILITY * processes,
           h_sd + panel_latest_row(panel, panel->n_time) * processes, processes * sizeof *spread);
    free(h_sd);
    return !posterior->draws.scale_in_logs ||
           find_tail_spread(posterior, chain, spread + SPREAD_OF_TAIL * processes, error);
}
