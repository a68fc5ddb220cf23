#include "models/dfm/moves/ridge.h"

#include "models/dfm/blocks.h"
#include "stats/slice.h"

#include <math.h>

/* The terms of the log posterior that change when factor l is multiplied by g = exp(s). */
typedef struct {
    double anchor_gradient, anchor_curvature;      /* with those of any restraints */
    double loadings, loading_sum, loading_squares; /* the last two over the prior's variance */
    double level_gradient, level_curvature;        /* in a rise of h */
    double h0_share;                               /* of that rise, which h_0 takes part in */
    double offset_sum;                             /* offset * sum of exp(-h) */
} Stretch;

/* The Jacobian is g^months from f, which cancels against its volatility, and g^-loadings. */
static double stretch_log_density(double s, const void *context)
{
    const Stretch *terms = context;
    const double g = exp(s), rise = 2 * s;
    return (g - 1) * (terms->anchor_gradient - (g - 1) * terms->anchor_curvature / 2) +
           terms->loading_sum / g - (terms->loading_squares + terms->offset_sum) / (2 * g * g) +
           rise * (terms->level_gradient - rise * terms->level_curvature / 2) - terms->loadings * s;
}

/* h_0 goes along as far as its conditional mean does, so that it holds the move back least. */
static void measure_level(const DfmState *state, int factor, Stretch *terms)
{
    const NormalPrior prior = dfm_h0_prior(state->model, factor);
    Lanes pull;
    dfm_h0_pull(state, factor / LANES, &pull);
    const double sigma2 = state->process[factor].sigma2;
    const double weight = dfm_h0_weight(state->model) / sigma2;
    const double share = terms->h0_share = weight / (weight + 1 / prior.variance);
    terms->level_gradient = share * (prior.mean - CELL(state, h, factor, -1)) / prior.variance -
                            (1 - share) * pull.lane[factor % LANES] / sigma2;
    terms->level_curvature = (1 - share) * weight;
}

static Stretch measure_stretch(const Ridge *ridge, int l)
{
    const DfmState *state = ridge->state;
    const DfmModel *model = state->model;
    const int factor = model->series + l;
    Stretch terms = {0};
    measure_level(state, factor, &terms);
    for (int r = ridge->k; r < ridge->pinned; r++) {
        const double loading = ridge_fixed_loading(ridge, r, l);
        terms.anchor_gradient += loading * ridge->fit[r].gradient[l];
        terms.anchor_curvature += loading * loading * ridge->fit[r].curvature[l * ridge->k + l];
    }
    for (int s = 0; s < state->restraints.factor_count; s++) {
        const DfmFactorRestraint *restraint = &state->restraints.factor[s];
        const double f = restraint->factor == l ? ridge_f(ridge, restraint->month, l) : 0;
        terms.anchor_gradient += restraint->precision * f * (restraint->mean - f);
        terms.anchor_curvature += restraint->precision * f * f;
    }
    for (int i = 0; i < model->series; i++)
        if (dfm_is_free(model, i, l)) {
            const LoadingPrior *prior = &dfm_loading_prior(model, i)[l];
            const double loading = state->process[i].loading[l];
            terms.loadings++;
            terms.loading_sum += loading * prior->mean / prior->variance;
            terms.loading_squares += loading * loading / prior->variance;
        }
    terms.offset_sum = dfm_offset_sum(state, factor);
    return terms;
}

void ridge_stretch(Ridge *ridge, int l)
{
    const Stretch terms = measure_stretch(ridge, l);
    DfmState *state = ridge->state;
    const double s = slice_step(stretch_log_density, &terms, 0, 0.2, &state->random);
    ridge_rescale(ridge, l, exp(s));
    CELL(state, h, state->model->series + l, -1) += (float)(terms.h0_share * 2 * s);
}
