#include "models/dfm/modes/mass.h"

#include "models/dfm/blocks.h"
#include "stats/volatility.h"

#include <math.h>

static double log_prior(const NormalPrior *prior, int count, const double *values)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum -= (values[i] - prior->mean) * (values[i] - prior->mean) / (2 * prior->variance);
    return sum;
}

static double loading_terms(const DfmState *state, int process)
{
    const DfmModel *model = state->model;
    const int count = model->free_loadings[process];
    double factor[MAX_FACTORS * MAX_FACTORS], center[MAX_FACTORS];
    DfmLoadingFit fit;
    dfm_loading_fit(state, process, &fit);
    double determinant = 1;
    if (dfm_loading_law(state, process, &fit, factor, center))
        for (int j = 0; j < count; j++)
            determinant *= factor[j * count + j];
    return log_prior(&model->spec.loading, count, state->process[process].loading) -
           log(determinant);
}

/*
 * With sigma2 at its conditional mode, the random walk's density and the entropy of h nearly
 * cancel. What is left is the decay of the mass matrix in stats/volatility_hamiltonian.simd.c.
 */
static double walk_terms(const DfmModel *model, double roughness)
{
    const DfmSpec *spec = &model->spec;
    const double sigma2 =
        (spec->sigma2_scale + roughness / 2) / (spec->sigma2_shape + model->months / 2.0);
    return -model->months / 2.0 * acosh(1 + sigma2 / 4) - spec->sigma2_shape * log(sigma2);
}

double dfm_log_mass(const DfmState *state)
{
    const DfmModel *model = state->model;
    double sum = -dfm_factor_log_determinant(state) / 2;
    for (int tile = 0; tile < model->tiles; tile++) {
        const Lanes *h = TILE(state, h, tile);
        DfmTile view;
        Lanes deviance, roughness;
        dfm_view_tile(state, tile, &view);
        KERNEL_FOR(state->isa, dfm_tile_deviance)
        (&view, dfm_all_months(model), h, (float)state->model->spec.offset, &deviance);
        KERNEL_FOR(state->isa, volatility_roughness)(h, model->months, &roughness);
        for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++) {
            const int i = tile * LANES + lane;
            sum += walk_terms(model, roughness.lane[lane]) - deviance.lane[lane] / 2 +
                   loading_terms(state, i) +
                   log_prior(dfm_ar_prior(model, i), dfm_lags_of(model, i), state->process[i].ar);
        }
    }
    return sum;
}
