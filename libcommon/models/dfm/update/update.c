#include "models/dfm/update/update.h"

#include "models/chains/parallel.h"
#include "models/dfm/blocks.h"
#include "models/dfm/estimates.h"
#include "models/dfm/update/window.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const DfmModel *model;
    const DfmHeld *held;
    const DfmUpdatePlan *plan;
    DfmExcerpt *history, *window;
    WindowMeans *means; /* [chain] */
} Update;

/* A drifting mean is held like a parameter, and walks on from the fit's last month. */
static void extend_trends(const Update *update, HeldDraw at)
{
    const int trends = update->model->data.trends;
    if (trends == 0)
        return;
    Random random =
        random_stream(update->plan->seed, held_stream(at.chain, STREAMS_OF_TRENDS) + at.draw);
    float *trend = held_array(at, HELD_TREND);
    for (int i = update->held->months * trends; i < update->model->months * trends; i++)
        trend[i] = trend[i - trends] + sqrtf(held_array(at, HELD_TREND_SIGMA2)[i % trends]) *
                                           (float)random_normal(&random);
}

/* Those whose earlier cells cannot just be kept: the stale, and any under a constraint. */
static DfmExcerpt *history_new(const Update *update)
{
    const DfmData *data = &update->model->data;
    bool *chosen = NEW(bool, data->series);
    memcpy(chosen, update->plan->stale, (size_t)data->series * sizeof *chosen);
    for (int k = 0; data->constraints && k < sparse_entries(&data->constraints->rows); k++)
        chosen[data->cell_series[data->constraints->rows.indices[k]]] = true;
    DfmExcerpt *history = dfm_excerpt_new(update->model, (Span){0, update->held->seen}, chosen);
    free(chosen);
    return history;
}

/* One Gibbs step for those series' cells, given the draw's factors. */
static bool redraw_history(const DfmExcerpt *history, HeldDraw at, DfmState *state, Error *error)
{
    const DfmModel *model = history->model;
    dfm_excerpt_load(history, at, state);
    dfm_excerpt_load_variances(history, at, state);
    for (int tile = 0; tile * LANES < model->series; tile++)
        dfm_draw_tails(state, tile, false);
    if (!dfm_draw_missing(state))
        return FAIL(error, "the precision of the earlier missing cells is not positive definite; "
                           "fit again");
    const double *estimates = dfm_estimates(state, 0);
    for (int c = 0; c < model->data.cells; c++)
        held_array(at, HELD_MISSING)[history->cell[c]] = (float)estimates[c];
    return true;
}

static bool update_chain(void *context, int chain, Error *error)
{
    const Update *update = context;
    const DfmUpdatePlan *plan = update->plan;
    DfmState *state = NULL;
    bool ok = update->history->model->data.cells == 0 ||
              (state = dfm_state_new(update->history->model, isa_best(), (Random){0}, error));
    for (HeldDraw at = {update->held, chain, 0}; ok && at.draw < update->held->draws; at.draw++) {
        extend_trends(update, at);
        if (!state)
            continue;
        state->random = random_stream(plan->seed, held_stream(chain, STREAMS_OF_HISTORY) + at.draw);
        state->lane_random = lanes_seed(&state->random);
        ok = redraw_history(update->history, at, state, error);
    }
    dfm_state_free(state);
    return (ok && dfm_redraw_window(update->window, update->held, chain, plan->sweeps, plan->seed,
                                    &update->means[chain], error)) ||
           FAIL_IN(error, "chain %d", chain);
}

/* Moves all draws of one quantity alike. Exact constraints still hold: both means meet them. */
static void set_mean(const DfmHeld *held, HeldArray array, size_t quantity, double mean)
{
    const size_t draws = (size_t)held->chains * held->draws, size = held->size[array];
    float *values = held->values[array] + quantity;
    double shift = mean;
    for (size_t d = 0; d < draws; d++)
        shift -= values[d * size] / (double)draws;
    for (size_t d = 0; d < draws; d++)
        values[d * size] = (float)(values[d * size] + shift);
}

static void centre_draws(const Update *update)
{
    const DfmExcerpt *window = update->window;
    const int chains = update->held->chains, k = update->model->factors;
    for (int i = window->lead * k; i < window->model->months * k; i++) {
        double sum = 0;
        for (int chain = 0; chain < chains; chain++)
            sum += update->means[chain].f[i];
        set_mean(update->held, HELD_F, (size_t)window->first * k + i, sum / chains);
    }
    for (int c = 0; c < window->model->data.cells; c++) {
        double sum = 0;
        for (int chain = 0; chain < chains; chain++)
            sum += update->means[chain].cell[c];
        set_mean(update->held, HELD_MISSING, (size_t)window->cell[c], sum / chains);
    }
}

bool dfm_update(const DfmModel *model, const DfmHeld *held, const DfmUpdatePlan *plan, Error *error)
{
    Arena arena = {0};
    Update update = {model, held, plan, .means = ARENA_NEW(&arena, WindowMeans, held->chains)};
    update.history = history_new(&update);
    update.window = dfm_excerpt_new(model, (Span){plan->start, model->months}, NULL);
    const DfmModel *window = update.window->model;
    for (int chain = 0; chain < held->chains; chain++)
        update.means[chain] =
            (WindowMeans){ARENA_NEW(&arena, double, window->months * model->factors),
                          ARENA_NEW(&arena, double, window->data.cells)};
    const bool ok = parallel_run(update_chain, &update, held->chains, plan->threads, error);
    if (ok)
        centre_draws(&update);
    dfm_excerpt_free(update.history);
    dfm_excerpt_free(update.window);
    arena_free(&arena);
    return ok;
}
