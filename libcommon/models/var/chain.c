#include "models/var/chain.h"

#include <math.h>
#include <stdlib.h>

/* A scattered start's factors lie between this and its reciprocal in size. */
static const double WIDEST_SCATTER = 3;

/* The curvature is measured at this interval, in all but the first and last fifth of warm-up. */
enum { SWEEPS_BETWEEN_TUNINGS = 25, UNTUNED_PARTS = 5 };

VarChain *var_chain_new(const VarModel *model, Random random, Error *error)
{
    VarMissingWork *missing = var_missing_work_new(model, error);
    if (!missing)
        return NULL;
    VarChain *chain = NEW(VarChain, 1);
    chain->state = var_state_new(model, random);
    chain->coefficients = var_coefficient_work_new(model, &chain->arena);
    chain->missing = missing;
    if (model->spec.leapfrogs > 0 && model->latent_series > 0)
        chain->latent = var_latent_work_new(chain->state, missing, &chain->arena);
    return chain;
}

void var_chain_free(VarChain *chain)
{
    if (!chain)
        return;
    var_state_free(chain->state);
    var_missing_work_free(chain->missing);
    arena_free(&chain->arena);
    free(chain);
}

void var_scatter_start(VarChain *chain)
{
    VarState *state = chain->state;
    const VarModel *model = state->model;
    const double *origin = var_missing_origin(chain->missing);
    double *factor = state->scratch;
    for (int i = 0; i < model->series; i++) {
        const double size = pow(WIDEST_SCATTER, 2 * random_uniform(&state->random) - 1);
        factor[i] = random_below(&state->random, 2) ? size : -size;
    }
    /* The origin is 0 in a cell that no hard constraint reaches. */
    for (int cell = 0; cell < model->cells; cell++) {
        const int series = model->place[cell] % model->series;
        double *value = &state->y[model->place[cell]];
        if (model->is_latent[series] && origin[cell] != 0)
            *value = origin[cell] + factor[series] * (*value - origin[cell]);
    }
}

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

typedef enum { TUNE_NOTHING, TUNE_STEP, TUNE_STEP_AND_MASS } Tuning;

static void move_latent(VarLatentWork *latent, Tuning tuning)
{
    Hamiltonian *sampler = var_latent_sampler(latent);
    if (tuning == TUNE_STEP_AND_MASS)
        var_latent_tune(latent);
    if (sampler->measurements == 0)
        return;
    const double acceptance = var_move_latent(latent);
    if (tuning != TUNE_NOTHING)
        hamiltonian_tune_step(sampler, acceptance);
}

static bool sweep(VarChain *chain, Tuning tuning, Error *error)
{
    VarState *state = chain->state;
    if (!var_draw_coefficients(state, chain->coefficients))
        return FAIL(error, "the coefficients' precision is singular; drop a series that repeats "
                           "others, or tighten the prior");
    if (!draw_variances(state))
        return FAIL(error, "Sigma is singular; drop a series that repeats others, or raise "
                           "var.priors.sigma_scale");
    if (chain->latent)
        move_latent(chain->latent, tuning);
    return state->model->cells == 0 || var_draw_missing(state, chain->missing) ||
           FAIL(error, "the missing cells' precision is singular; give a constraint that is nearly "
                       "exact a variance of 0, or tighten the prior");
}

bool var_warm_up(VarChain *chain, int first, int end, int length, Error *error)
{
    const int margin = length / UNTUNED_PARTS;
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        const bool measures =
            (i + 1) % SWEEPS_BETWEEN_TUNINGS == 0 && i >= margin && i < length - margin;
        ok = sweep(chain, measures ? TUNE_STEP_AND_MASS : TUNE_STEP, error);
    }
    return ok;
}

bool var_advance(VarChain *chain, int sweeps, Error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < sweeps; i++)
        ok = sweep(chain, TUNE_NOTHING, error);
    return ok;
}
