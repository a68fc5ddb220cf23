#include "models/dfm/files/posterior.h"

#include "models/chains/stored.h"
#include "models/dfm/blocks.h"

#include <string.h>

typedef struct {
    const Store *store;
    int chain, draw;
    Arena arena;
} Source;

/* The rows x columns of one chain and, if the array has them, of one draw. NULL on failure. */
static double *read_matrix(Source *source, const char *name, bool by_draw, int rows, int columns,
                           Error *error)
{
    return arena_adopt(&source->arena,
                       stored_draw_read(source->store, name, "gibbs-dfm", source->chain,
                                        by_draw ? source->draw : NO_DRAW_AXIS,
                                        &SHAPE(rows, columns), error));
}

static bool read_parameters(Source *source, DfmState *state, Error *error)
{
    const DfmModel *model = state->model;
    const int n = model->series, k = model->factors, p = model->spec.error_lags;
    const double *f = read_matrix(source, "f", true, model->months, k, error);
    const double *loading = f ? read_matrix(source, "loading", true, n, k, error) : NULL;
    const double *psi = loading ? read_matrix(source, "psi", true, n, p, error) : NULL;
    if (!psi)
        return false;
    for (int i = 0; i < model->months * k; i++)
        state->f[i] = (float)f[i];
    for (int i = 0; i < n; i++) {
        memcpy(state->process[i].loading, loading + (ptrdiff_t)i * k, (size_t)k * sizeof *loading);
        memcpy(state->process[i].ar, psi + (ptrdiff_t)i * p, (size_t)p * sizeof *psi);
    }
    return true;
}

static bool read_trends(Source *source, DfmState *state, Error *error)
{
    const DfmData *data = &state->model->data;
    if (stored_has(source->store, "trend") != (data->trends > 0))
        return FAIL(error,
                    "%s: its drifting means are not those of dfm.drifting_means; give the "
                    "settings that gibbs-dfm had",
                    store_name(source->store));
    if (data->trends == 0)
        return true;
    const double *trend = read_matrix(source, "trend", true, data->months, data->trends, error);
    double *path = ARENA_NEW(&source->arena, double, data->months);
    for (int d = 0; trend && d < data->trends; d++) {
        for (int t = 0; t < data->months; t++)
            path[t] = trend[t * data->trends + d];
        dfm_shift_trend(state, d, path);
    }
    return trend;
}

static bool read_volatility(Source *source, bool last, DfmState *state, Error *error)
{
    const DfmModel *model = state->model;
    const bool scaled = stored_has(source->store, "scale_last");
    if (!last && (scaled || !stored_has(source->store, "h")))
        return FAIL(
            error,
            "%s: the variances of draw %d are not stored; leave out --draw, or run gibbs-dfm "
            "--keep-volatility with Gaussian innovations and no shared scale",
            store_name(source->store), source->draw);
    const double *h =
        read_matrix(source, last ? "h_last" : "h", !last, model->months, model->processes, error);
    const double *scale = h && scaled ? read_matrix(source, "scale_last", false, model->months,
                                                    model->processes, error)
                                      : NULL;
    if (!h || (scaled && !scale))
        return false;
    for (int i = 0; i < model->months * model->processes; i++) {
        CELL(state, h, i % model->processes, i / model->processes) = (float)h[i];
        CELL(state, shrink, i % model->processes, i / model->processes) =
            scale ? (float)(1 / scale[i]) : 1;
    }
    return true;
}

bool dfm_posterior_read_draw(const Store *store, const DfmProblem *problem, int chain, int draw,
                             DfmState *state, Error *error)
{
    StoredArray f;
    if (!stored_open(&f, store, "f", "gibbs-dfm", error))
        return false;
    const int last = f.shape.size[1] > 0 ? f.shape.size[1] - 1 : 0;
    Source source = {.store = store, .chain = chain, .draw = draw < 0 ? last : draw};
    const bool ok = stored_draw_check_series(store, problem->panel, error) &&
                    read_parameters(&source, state, error) && read_trends(&source, state, error) &&
                    read_volatility(&source, source.draw == last, state, error);
    arena_free(&source.arena);
    dfm_refresh_roots(state, dfm_all_months(state->model));
    dfm_refresh_errors(state, dfm_all_months(state->model));
    return ok;
}
