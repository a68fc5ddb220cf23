/*
 * Two neighbouring factors change places, each with a random sign, and take their free loadings,
 * dynamics and volatility along. Only their two anchors can tell, so the move succeeds where
 * neither factor follows its anchor. It leaves the pinned fits stale, and so comes last.
 */
#include "models/dfm/moves/ridge.h"

/* The change in an anchor's log-likelihood when its coefficients on l and l + 1 rise by a and b. */
static double change_in_fit(const Ridge *ridge, int anchor, int l, double a, double b)
{
    const DfmLoadingFit *fit = ridge_anchor_fit(ridge, anchor);
    const double *row = fit->curvature + (ptrdiff_t)l * ridge->k + l;
    return a * fit->gradient[l] + b * fit->gradient[l + 1] -
           (a * a * row[0] + 2 * a * b * row[1] + b * b * row[ridge->k + 1]) / 2;
}

/* The new f_l is sign[0] f_(l+1), and the new f_(l+1) is sign[1] f_l. */
static double log_ratio(const Ridge *ridge, int l, const double sign[2])
{
    const DfmProcess *process = ridge->state->process;
    const DfmModel *model = ridge->state->model;
    const double below = process[model->data.anchor[l + 1]].loading[l];
    double sum = 0;
    for (int i = 0; i < model->series; i++)
        if (l + 1 < model->free_loadings[i])
            sum +=
                (sign[1] - 1) * process[i].loading[l] + (sign[0] - 1) * process[i].loading[l + 1];
    return change_in_fit(ridge, l, l, -1, sign[0]) +
           change_in_fit(ridge, l + 1, l, sign[1] - below, sign[0] * below - 1) +
           sum * model->spec.loading.mean / model->spec.loading.variance;
}

static void exchange(double *first, double *second, const double sign[2])
{
    const double old = *first;
    *first = sign[0] * *second;
    *second = sign[1] * old;
}

static void exchange_paths(const DfmModel *model, Lanes *cells, int first)
{
    for (int t = -1; t < model->months; t++) {
        const float value = *dfm_cell(model, cells, first, t);
        *dfm_cell(model, cells, first, t) = *dfm_cell(model, cells, first + 1, t);
        *dfm_cell(model, cells, first + 1, t) = value;
    }
}

static void exchange_processes(DfmState *state, int l)
{
    const int first = state->model->series + l, second = first + 1;
    const DfmProcess old = state->process[first];
    state->process[first] = state->process[second];
    state->process[second] = old;
    const double same[2] = {1, 1};
    for (int i = first; i <= second; i++)
        exchange(&state->process[i].loading[l], &state->process[i].loading[l + 1], same);
    exchange_paths(state->model, state->h, first);
    exchange_paths(state->model, state->root, first);
}

void ridge_swap(Ridge *ridge, int l)
{
    DfmState *state = ridge->state;
    const DfmModel *model = state->model;
    const int k = ridge->k, signs = random_below(&state->random, 4);
    const double sign[2] = {signs & 1 ? -1 : 1, signs & 2 ? -1 : 1};
    if (!random_accept(&state->random, log_ratio(ridge, l, sign)))
        return;
    for (int i = 0; i < model->series; i++)
        if (l + 1 < model->free_loadings[i])
            exchange(&state->process[i].loading[l], &state->process[i].loading[l + 1], sign);
    for (int j = 0; j < k; j++)
        exchange(&ridge->map[l * k + j], &ridge->map[(l + 1) * k + j], sign);
    exchange_processes(state, l);
}
