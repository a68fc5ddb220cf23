#include "models/dfm/files/start_from.h"

#include "models/dfm/files/held_draws.h"

#include <math.h>
#include <string.h>

/* The earlier draws, on the series and periods of the new panel that they know. */
typedef struct {
    const DfmModel *model; /* that is to be estimated */
    DfmHeld held;
    int cut;         /* periods before the earlier posterior's first */
    int *process;    /* [process] its place in the draws, or -1 */
    double *stretch; /* [process] turns the draws' units into the model's */
} Earlier;

static bool has_same_laws(const DfmSpec *a, const DfmSpec *b)
{
    return a->factors == b->factors && a->error_lags == b->error_lags &&
           a->factor_lags == b->factor_lags && a->region == b->region && a->errors == b->errors &&
           a->shocks == b->shocks && a->shared_scale == b->shared_scale;
}

/* A factor has the units of its anchor, which must have loaded 1 on it before. */
static bool match_processes(Earlier *earlier, const Panel *panel, const Panel *restated,
                            Error *reason)
{
    const DfmModel *model = earlier->model;
    for (int i = 0, from = 0; i < model->series; i++) {
        const bool known = from < restated->n_series &&
                           strcmp(restated->series.items[from], panel->series.items[i]) == 0;
        earlier->stretch[i] = known ? restated->scale[from] / panel->scale[i] : 1;
        earlier->process[i] = known ? from++ : -1;
    }
    const float *loading = earlier->held.values[HELD_LOADING];
    for (int j = 0; j < model->factors; j++) {
        const int anchor = model->data.pattern.anchor[j], from = earlier->process[anchor];
        if (from < 0 || loading[from * model->factors + j] != 1)
            return FAIL(reason, "%s did not anchor its factor %d", panel->series.items[anchor],
                        j + 1);
        earlier->stretch[model->series + j] = earlier->stretch[anchor];
        earlier->process[model->series + j] = restated->n_series + j;
    }
    return true;
}

static int row_of(const Earlier *earlier, int month)
{
    return month > earlier->cut ? month - earlier->cut : 0;
}

static void set_process(const Earlier *earlier, HeldDraw at, int i, DfmState *state)
{
    const DfmModel *model = earlier->model;
    const int from = earlier->process[i], processes = (int)at.all->size[HELD_SIGMA2];
    const int lags = dfm_lags_of(model, i);
    const float *ar = i < model->series
                          ? held_array(at, HELD_PSI) + (ptrdiff_t)from * model->spec.error_lags
                          : held_array(at, HELD_PHI) + (ptrdiff_t)(i - model->series) * lags;
    for (int l = 0; l < lags; l++)
        state->process[i].ar[l] = ar[l];
    if (!model->lone[i])
        state->process[i].sigma2 = held_array(at, HELD_SIGMA2)[from];
    const float *h = held_array(at, HELD_H_LAST), *scale = held_optional(at, HELD_SCALE_LAST);
    for (int t = -1; t < model->months; t++) {
        const size_t cell = (size_t)row_of(earlier, t) * processes + from;
        CELL(state, h, i, t) = h[cell] + (float)(2 * log(earlier->stretch[i]));
        if (scale && t >= 0)
            CELL(state, shrink, i, t) = 1 / scale[cell];
    }
}

static void set_state(const Earlier *earlier, HeldDraw at, DfmState *state)
{
    const DfmModel *model = earlier->model;
    const float *f = held_array(at, HELD_F), *shared = held_optional(at, HELD_SHARED);
    for (int t = 0; t < model->months; t++) {
        const int row = row_of(earlier, t);
        for (int j = 0; j < model->factors; j++)
            dfm_f(state, t)[j] =
                (float)earlier->stretch[model->series + j] * f[row * model->factors + j];
        state->shared[t] = shared ? 1 / shared[row] : 1;
        for (int i = 0; i < model->processes; i++)
            CELL(state, shrink, i, t) = state->shared[t];
    }
    for (int i = 0; i < model->processes; i++)
        if (earlier->process[i] >= 0)
            set_process(earlier, at, i, state);
}

static bool start_states(const DfmFit *fit, const Restated *data, const DfmProblem *problem,
                         DfmEnsemble *ensemble, Error *reason)
{
    const DfmModel *model = problem->model;
    DfmProblem restated = dfm_fit_problem(fit, data);
    Earlier earlier = {.model = model,
                       .cut = model->months - data->panel->n_time,
                       .process = ARENA_NEW(&restated.arena, int, model->processes),
                       .stretch = ARENA_NEW(&restated.arena, double, model->processes)};
    const bool ok = dfm_held_read(&earlier.held, fit, data, restated.model, 1, reason) &&
                    match_processes(&earlier, problem->panel, data->panel, reason);
    for (int c = 0; ok && c < ensemble->chains + ensemble->scouts; c++)
        set_state(&earlier, (HeldDraw){&earlier.held, c % earlier.held.chains, 0},
                  ensemble->chain[c].state);
    dfm_held_free(&earlier.held);
    dfm_model_free(restated.model);
    arena_free(&restated.arena);
    return ok;
}

bool dfm_start_from_file(const Tool *tool, const char *path, const DfmProblem *problem,
                         DfmEnsemble *ensemble, Error *error)
{
    Store *store = store_open(path, error);
    DfmFit fit = {0};
    Restated data = {0};
    Error reason;
    const bool ok = store && dfm_fit_open(&fit, store, error);
    if (ok &&
        (has_same_laws(&fit.spec, &problem->model->spec) ||
         FAIL(&reason, "it has other factors, lags or tails")) &&
        (restated_read(&data, tool->input, fit.run.panel, &reason) ||
         FAIL(&reason, "it is of other periods or series")) &&
        start_states(&fit, &data, problem, ensemble, &reason)) {
        ensemble->plan.start = START_GIVEN;
        ensemble->plan.search.rounds = 0;
    } else if (ok) {
        tool_note(tool, "%s: the chains start afresh, since %s", path, reason.message);
    }
    restated_free(&data);
    dfm_fit_free(&fit);
    store_close(store);
    return ok;
}
