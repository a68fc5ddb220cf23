/* One pass through the blocks. */
#include "models/var/blocks.h"

static bool draw_variances(VarState *state)
{
    const VarModel *model = state->model;
    if (!var_draw_covariance(state) || !var_measure_whitener(state))
        return false;
    if (model->spec.volatility != VAR_CONSTANT)
        var_measure_distances(state);
    if (model->student || model->outliers)
        var_draw_tails(state);
    if (model->common) {
        var_draw_volatility(state);
        var_shift_level(state);
    }
    return true;
}

static bool sweep(VarState *state, Error *error)
{
    if (!var_draw_coefficients(state))
        return FAIL(error, "the coefficients' precision is singular; drop a series that repeats "
                           "others, or tighten the prior");
    if (!draw_variances(state))
        return FAIL(error, "Sigma is singular; drop a series that repeats others, or raise "
                           "var.priors.sigma_scale");
    return state->model->cells == 0 || var_draw_missing(state) ||
           FAIL(error, "the missing cells' precision is singular; give a constraint that is nearly "
                       "exact a variance of 0, or tighten the prior");
}

bool var_advance(VarState *state, int sweeps, Error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < sweeps; i++)
        ok = sweep(state, error);
    return ok;
}
