#include "results/news/posterior.h"

#include "gauss/groups/constraints.h"
#include "results/news/digest.h"
#include "results/news/draws.h"

#include <stdlib.h>
#include <string.h>

static bool is_digest(const Store *store)
{
    return !store_has(store, POSTERIOR_GROUP) && store_has(store, "/digest");
}

bool posterior_open(Posterior *posterior, const Store *store, Error *error)
{
    *posterior = (Posterior){0};
    if (store_has(store, "/summary") && !store_has(store, POSTERIOR_GROUP) && !is_digest(store))
        return FAIL(error,
                    "%s: this summary has no /digest; give the posterior of gibbs-dfm, or "
                    "summarize it again",
                    store_name(store));
    return (is_digest(store) ? digest_open : news_draws_open)(posterior, store, error) &&
           constraints_read(store, posterior->run.pattern->n_cells, &posterior->constraints,
                            error) &&
           pooling_read(&posterior->pooling, store, posterior->run.panel, posterior->run.pattern,
                        error);
}

void posterior_free(Posterior *posterior)
{
    stored_run_free(&posterior->run);
    constraints_free(&posterior->constraints);
    arena_free(&posterior->pooling.arena);
    dfm_draws_free(&posterior->draws);
    *posterior = (Posterior){0};
}

double *posterior_means(const Posterior *posterior, int ahead, Error *error)
{
    const Panel *panel = posterior->run.panel;
    const Pattern *pattern = posterior->run.pattern;
    const size_t months = panel->n_time, n = panel->n_series, k = posterior->draws.factors;
    const bool digest = is_digest(posterior->run.store);
    double *grid = NEW(double, (months + ahead) * (n + k));
    double *f = NEW(double, months *k), *y_missing = NEW(double, pattern->n_cells);
    const bool ok =
        (digest ? digest_average : news_draws_average)(posterior, f, y_missing, error) &&
        (ahead == 0 || (digest ? digest_forecast : news_draws_forecast)(
                           posterior, ahead, grid + months * (n + k), error));
    for (size_t t = 0; t < months; t++) {
        memcpy(grid + t * (n + k), panel->y + t * n, n * sizeof *grid);
        memcpy(grid + t * (n + k) + n, f + t * k, k * sizeof *grid);
    }
    for (int cell = 0; cell < pattern->n_cells; cell++)
        grid[pattern->cell_time[cell] * (n + k) + pattern->cell_series[cell]] = y_missing[cell];
    free(y_missing);
    free(f);
    if (ok)
        return grid;
    free(grid);
    return NULL;
}

Parameters posterior_new_parameters(const Posterior *posterior)
{
    const Panel *panel = posterior->run.panel;
    const int p = posterior->draws.error_lags, q = posterior->draws.factor_lags;
    Parameters sized = {.months = panel->n_time,
                        .series = panel->n_series,
                        .factors = posterior->draws.factors,
                        .processes = panel->n_series + posterior->draws.factors,
                        .lags = p > q ? p : q,
                        .trends = posterior->draws.trends,
                        .trend_series = posterior->draws.trend_series};
    sized.loading = ARENA_NEW(&sized.arena, double, sized.series *sized.factors);
    sized.ar = ARENA_NEW(&sized.arena, double, sized.processes *sized.lags);
    sized.log_variance = ARENA_NEW(&sized.arena, double, parameters_grid_length(&sized));
    sized.trend = ARENA_NEW(&sized.arena, double, sized.months *sized.trends);
    sized.sign = ARENA_NEW(&sized.arena, double, sized.factors);
    return sized;
}

bool posterior_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                          Error *error)
{
    return (is_digest(posterior->run.store) ? digest_parameters : news_draws_parameters)(
        posterior, chain, parameters, error);
}

bool posterior_spread(const Posterior *posterior, int chain, double *spread, Error *error)
{
    return (is_digest(posterior->run.store) ? digest_spread : news_draws_spread)(posterior, chain,
                                                                                 spread, error);
}
