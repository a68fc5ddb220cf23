/*
 * The sign of a factor. Negating f_l and its free loadings changes nothing but the fit of its
 * anchor, exactly as if that anchor's loading went from 1 to -1. For a factor that its anchor
 * barely loads on, both signs have mass; but the anchor's volatility has adapted to one, and a
 * plain proposal of the other fails. So the loading is lowered in steps, with the volatility
 * following, and the whole path is accepted or rejected by its work (Nilmeier, Crooks, Minh and
 * Chodera 2011).
 *
 * Given the factors the anchors are independent, so all try at once, in a model of their own.
 */
#include "models/dfm/blocks.h"

#include "gauss/small.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS = 12 };

struct DfmSignWork {
    DfmModel *model;
    DfmState *state;
};

DfmSignWork *dfm_sign_work_new(const DfmModel *model, Isa isa)
{
    const int anchors = model->data.anchors;
    DfmData data = {.months = model->months, .series = anchors, .anchors = anchors};
    for (int j = 0; j < anchors; j++)
        data.anchor[j] = j;
    Error unused; /* there are no constraints to contradict */
    DfmSignWork *work = NEW(DfmSignWork, 1);
    work->model = dfm_model_new(&model->spec, &data, false);
    work->state = dfm_state_new(work->model, isa, random_stream(0, 0), &unused);
    for (int j = 0; j < anchors; j++)
        for (int t = 0; t < model->months; t++)
            *dfm_cell(work->model, work->model->tied, j, t) =
                *dfm_cell(model, model->tied, model->data.anchor[j], t);
    return work;
}

void dfm_sign_work_free(DfmSignWork *work)
{
    if (!work)
        return;
    dfm_state_free(work->state);
    dfm_model_free(work->model);
    free(work);
}

static void copy_in(DfmState *trial, DfmState *state)
{
    const DfmModel *model = state->model;
    for (int j = 0; j < model->data.anchors; j++) {
        dfm_copy_process(trial, j, state, model->data.anchor[j]);
        trial->process[j] = state->process[model->data.anchor[j]];
    }
    for (int j = 0; j < model->factors; j++)
        trial->process[trial->model->series + j].step = 0; /* the factors' own rows take no part */
    for (int i = 0; i < model->months * model->factors; i++)
        trial->f[i] = state->f[i];
    trial->random = random_stream(random_bits(&state->random), 0);
    trial->lane_random = lanes_seed(&trial->random);
    dfm_refresh_roots(trial, dfm_all_months(model));
}

/*
 * Adds `change` to anchor l's own loading and redraws its free ones. Returns the change in its
 * log-likelihood, with those integrated out.
 */
static double step_loading(DfmState *trial, int l, double change)
{
    const int k = trial->model->factors;
    double factor[MAX_FACTORS * MAX_FACTORS], center[MAX_FACTORS], shift[MAX_FACTORS];
    double *loading = trial->process[l].loading;
    DfmLoadingFit fit;
    dfm_loading_fit(trial, l, &fit);
    if (!dfm_loading_law(trial, l, &fit, factor, center))
        return -INFINITY;
    for (int j = 0; j < l; j++)
        shift[j] = -change * fit.curvature[l * k + j];
    small_solve(l, factor, shift);
    const double gain = change * (fit.gradient[l] - change * fit.curvature[l * k + l] / 2) +
                        small_dot(l, shift, center) + small_dot(l, shift, shift) / 2;
    for (int j = 0; j < l; j++)
        center[j] += shift[j] + random_normal(&trial->random);
    small_solve_transposed(l, factor, center);
    for (int j = 0; j < l; j++)
        loading[j] += center[j];
    loading[l] += change;
    return gain;
}

/* Takes anchor l's end of the path, and negates factor l so that its loading is 1 again. */
static void flip(DfmState *state, DfmState *trial, int l)
{
    const DfmModel *model = state->model;
    const int anchor = model->data.anchor[l];
    dfm_copy_process(state, anchor, trial, l);
    for (int j = 0; j < l; j++)
        state->process[anchor].loading[j] = trial->process[l].loading[j];
    for (int i = 0; i < model->series; i++)
        if (l < model->free_loadings[i])
            state->process[i].loading[l] *= -1;
    for (int t = 0; t < model->months; t++)
        dfm_f(state, t)[l] *= -1;
}

/* What negating factor l's free loadings does to their log prior. */
static double change_in_prior(const DfmState *state, int l)
{
    const DfmModel *model = state->model;
    double sum = 0;
    for (int i = 0; i < model->series; i++)
        if (l < model->free_loadings[i])
            sum += state->process[i].loading[l];
    return -2 * sum * model->spec.loading.mean / model->spec.loading.variance;
}

static bool has_spring(const DfmState *state, int l)
{
    for (int s = 0; s < state->springs.count; s++)
        if (state->springs.spring[s].factor == l)
            return true;
    return false;
}

void dfm_flip_signs(DfmState *state, DfmSignWork *work)
{
    const DfmModel *model = state->model;
    const Span all = dfm_all_months(model);
    DfmState *trial = work->state;
    double log_ratio[MAX_FACTORS] = {0};
    copy_in(trial, state);
    for (int step = 0; step < STEPS; step++) {
        dfm_refresh_errors(trial, all);
        for (int tile = 0; step > 0 && dfm_lanes_below(model->data.anchors, tile); tile++)
            dfm_move_volatilities(trial, tile, all, PACE_EXACT);
        dfm_measure_loadings(trial);
        for (int l = 0; l < model->data.anchors; l++)
            log_ratio[l] += step_loading(trial, l, -2.0 / STEPS);
    }
    /* A prior mean other than 0 ties the anchors together: then one alone may flip. */
    const int only =
        model->spec.loading.mean != 0 ? random_below(&state->random, model->data.anchors) : -1;
    bool flipped = false;
    /* Last first: a flip negates the later anchors' loadings, which must be in place by then. */
    for (int l = model->data.anchors - 1; l >= 0; l--)
        if ((only < 0 || l == only) && !has_spring(state, l) &&
            random_below(&state->random, 8) >
                0 && /* so that even odds do not flip like clockwork */
            random_accept(&state->random, log_ratio[l] + change_in_prior(state, l))) {
            flip(state, trial, l);
            flipped = true;
        }
    if (flipped) {
        dfm_refresh_roots(state, all);
        dfm_refresh_errors(state, all);
    }
}
