/* The common log-volatility h, its AR coefficient phi and the variance of its shocks. */
#include "models/var/blocks.h"

#include "stats/common_volatility.h"
#include "stats/slice.h"

#include <math.h>

/* h's squared shocks, the first of them stationary, sum to all - 2 phi cross + phi^2 inner. */
typedef struct {
    const VarState *state;
    double all, cross, inner;
} PathMoments;

static PathMoments measure_path(const VarState *state)
{
    const int rows = state->model->rows;
    const double *h = state->h;
    PathMoments moments = {.state = state};
    for (int t = 0; t < rows; t++) {
        moments.all += h[t] * h[t];
        moments.cross += t ? h[t] * h[t - 1] : 0;
        moments.inner += (ar1_diagonal(1, t, rows) - 1) * h[t] * h[t];
    }
    return moments;
}

static double squared_shocks(const PathMoments *moments, double phi)
{
    return moments->all - 2 * phi * moments->cross + phi * phi * moments->inner;
}

static double phi_log_density(double phi, const void *context)
{
    const PathMoments *moments = context;
    const VarSpec *spec = &moments->state->model->spec;
    if (fabs(phi) >= 1)
        return -INFINITY;
    const double gap = phi - spec->phi_mean;
    return (log1p(-phi * phi) - gap * gap / spec->phi_variance -
            squared_shocks(moments, phi) / moments->state->sigma2_h) /
           2;
}

static void draw_parameters(VarState *state)
{
    const VarModel *model = state->model;
    const PathMoments moments = measure_path(state);
    const double width = 2 / sqrt(model->rows + 1 / model->spec.phi_variance);
    state->phi = slice_step(phi_log_density, &moments, state->phi, width, &state->random);
    state->sigma2_h = (model->spec.sigma2_scale + squared_shocks(&moments, state->phi) / 2) /
                      random_gamma(&state->random, model->spec.sigma2_shape + model->rows / 2.0);
}

typedef struct {
    const VarState *state;
    const double *squares;
} Stretching;

/* Of x, where h becomes h exp(x) and sigma2_h becomes sigma2_h exp(2 x). */
static double stretch_log_density(double x, const void *context)
{
    const Stretching *stretching = context;
    const VarState *state = stretching->state;
    const VarModel *model = state->model;
    const double gain = exp(x);
    double sum = -2 * x * model->spec.sigma2_shape -
                 model->spec.sigma2_scale / (state->sigma2_h * gain * gain);
    for (int t = 0; t < model->rows; t++) {
        const double h = gain * state->h[t];
        sum -= (model->series * h + stretching->squares[t] * exp(-h)) / 2;
    }
    return sum;
}

/* Draws sigma2_h again, given the standardised path (Kastner and Fruehwirth-Schnatter 2014). */
static void interweave(VarState *state, const double *squares)
{
    const Stretching stretching = {state, squares};
    const double gain = exp(slice_step(stretch_log_density, &stretching, 0, 0.25, &state->random));
    for (int t = 0; t < state->model->rows; t++)
        state->h[t] *= gain;
    state->sigma2_h *= gain * gain;
}

void var_draw_volatility(VarState *state)
{
    const VarModel *model = state->model;
    double *squares = state->scratch;
    for (int t = 0; t < model->rows; t++)
        squares[t] = state->distance[t] / (state->scale[t] * state->scale[t]);
    const CommonVolatility law = {model->rows, model->series, squares, state->phi, state->sigma2_h};
    common_volatility_draw(&law, state->h, &state->random);
    draw_parameters(state);
    interweave(state, squares);
}
