/* Sigma given all else, and the move along the ridge between its size and the level of h. */
#include "models/var/blocks.h"

#include "gauss/small.h"
#include "stats/common_volatility.h"
#include "stats/slice.h"
#include "stats/wishart.h"

#include <cblas.h>
#include <math.h>

bool var_draw_covariance(VarState *state)
{
    const VarModel *model = state->model;
    const int n = model->series;
    var_measure_weights(state);
    var_measure_residuals(state);
    double *weighted = state->scratch;
    for (int t = 0; t < model->rows; t++) {
        const double root = sqrt(state->weight[t]);
        for (int i = 0; i < n; i++)
            weighted[t * n + i] = root * state->residual[t * n + i];
    }
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, n, model->rows, 1, weighted, n, 0,
                state->sigma, n);
    for (int i = 0; i < n; i++)
        state->sigma[i * n + i] += model->spec.sigma_scale;
    return inverse_wishart_draw(n, model->sigma_degrees + model->rows, state->sigma, state->scratch,
                                &state->random);
}

/* The log density of the shift c is slope c - curvature c^2 / 2 - trace exp(c) / 2. */
typedef struct {
    double slope, curvature, trace;
} Shift;

static double shift_log_density(double c, const void *context)
{
    const Shift *shift = context;
    return shift->slope * c - (shift->curvature * c * c + shift->trace * exp(c)) / 2;
}

/*
 * The likelihood does not see the shift, so only the priors of h and Sigma weigh it. The latter,
 * with the Jacobian of rescaling Sigma, gives the power n nu / 2 of exp(c).
 */
void var_shift_level(VarState *state)
{
    const VarModel *model = state->model;
    const int n = model->series;
    const double power = n * model->sigma_degrees / 2;
    Shift shift = {.slope = power,
                   .trace = model->spec.sigma_scale *
                            small_dot(n * n, state->whitener, state->whitener)};
    for (int t = 0; t < model->rows; t++) {
        const double pull = ar1_row_sum(state->phi, t, model->rows) / state->sigma2_h;
        shift.slope -= pull * state->h[t];
        shift.curvature += pull;
    }

    const double width = 3 / sqrt(shift.curvature + power);
    const double c = slice_step(shift_log_density, &shift, 0, width, &state->random);
    for (int t = 0; t < model->rows; t++)
        state->h[t] += c;
    cblas_dscal(n * n, exp(-c), state->sigma, 1);
}
