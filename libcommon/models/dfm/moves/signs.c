/*
 * The sign of a factor. Negating f_l and its free loadings changes nothing but the fit of its
 * anchor, exactly as if that anchor's loading went from 1 to -1. For a factor that its anchor
 * barely loads on, both signs can have mass; but the anchor's volatility, its other loadings and
 * the factors have all adapted to one, by some twenty nats, and a plain proposal of the other
 * fails.
 *
 * So the proposal moves all three. The loadings shift by an amount learned in warm-up, the
 * volatility is drawn anew on a lattice, and the factors move with their conditional, which takes
 * them out of the ratio.
 */
#include "models/dfm/blocks.h"

#include "gauss/small.h"
#include "stats/lattice.h"

#include <math.h>
#include <string.h>

struct DfmSignWork {
    double *v, *old_h, *new_h;
    double (*forward)[LATTICE_POINTS];
    float *old_f;
};

DfmSignWork *dfm_sign_work_new(const DfmModel *model, Arena *arena)
{
    DfmSignWork *work = ARENA_NEW(arena, DfmSignWork, 1);
    work->v = ARENA_NEW(arena, double, model->months);
    work->old_h = ARENA_NEW(arena, double, model->months);
    work->new_h = ARENA_NEW(arena, double, model->months);
    work->forward = arena_array(arena, (size_t)model->months, sizeof *work->forward);
    work->old_f = ARENA_NEW(arena, float, model->months * model->factors);
    return work;
}

/* The anchor's volatility model, at its current innovations. */
static Lattice lattice_of(const DfmState *state, int anchor)
{
    const DfmSignWork *work = state->sign_work;
    for (int t = 0; t < state->model->months; t++) {
        const double u = CELL(state, u, anchor, t), shrink = CELL(state, shrink, anchor, t);
        const double floor = state->model->floor ? CELL(state, model->floor, anchor, t) : 0;
        work->v[t] = (u * u + floor) * shrink * shrink + state->model->spec.offset;
    }
    return (Lattice){state->model->months, work->v, CELL(state, h, anchor, -1),
                     state->process[anchor].sigma2, work->forward};
}

static void set_path(DfmState *state, int anchor, const double *h)
{
    for (int t = 0; t < state->model->months; t++) {
        CELL(state, h, anchor, t) = (float)h[t];
        CELL(state, root, anchor, t) = CELL(state, shrink, anchor, t) * expf((float)-h[t] / 2);
    }
}

static void refresh_anchor(DfmState *state, int anchor)
{
    dfm_refresh_tile(state, anchor / LANES, dfm_all_months(state->model));
}

/* Which way up a factor is. Its flip changes this, and nothing else in a proposal does. */
static double orientation(const DfmState *state, int factor)
{
    return copysign(1, state->process[state->flips[factor].indicator].loading[factor]);
}

/* The series, not an anchor, with the largest free loading on a factor; -1 if there is none. */
static int find_indicator(const DfmState *state, int factor)
{
    int indicator = -1;
    double largest = -1;
    for (int i = 0; i < state->model->series; i++)
        if (dfm_is_free(state->model, i, factor) && !dfm_is_anchor(state->model, i) &&
            fabs(state->process[i].loading[factor]) > largest) {
            largest = fabs(state->process[i].loading[factor]);
            indicator = i;
        }
    return indicator;
}

/* A flip should move the anchor's free loadings by twice the regression of f_l on their factors. */
static void learn_shift(DfmState *state, int l)
{
    const double gain = 0.03;
    double factor[MAX_FACTORS * MAX_FACTORS], slope[MAX_FACTORS];
    DfmLoadingFit fit;
    dfm_loading_fit(state, state->model->data.pattern.anchor[l], &fit);
    if (!dfm_loading_law(state, state->model->data.pattern.anchor[l], &fit, factor, slope))
        return;
    int free[MAX_FACTORS];
    const int count = dfm_list_free(state->model, state->model->data.pattern.anchor[l], free);
    for (int a = 0; a < count; a++)
        slope[a] = fit.curvature[l * state->model->factors + free[a]];
    small_solve(count, factor, slope);
    small_solve_transposed(count, factor, slope);
    for (int a = 0; a < count; a++) {
        double *shift = &state->flips[l].shift[free[a]];
        *shift +=
            gain * (2 * slope[a] * orientation(state, l) * orientation(state, free[a]) - *shift);
    }
}

void dfm_learn_flips(DfmState *state, bool choose_indicators)
{
    for (int l = 0; l < state->model->data.pattern.anchors; l++) {
        DfmFlip *flip = &state->flips[l];
        if (choose_indicators || !flip->has_indicator) {
            const int indicator = find_indicator(state, l);
            *flip = (DfmFlip){.has_indicator = indicator >= 0,
                              .indicator = indicator < 0 ? 0 : indicator};
        }
        flip->allowed = flip->has_indicator && !dfm_follows_anchor(state, l);
        if (flip->allowed)
            learn_shift(state, l);
    }
}

/* Moves to the proposal. Returns its log marginal posterior, less its log proposal density. */
static double propose(DfmState *state, int anchor, int l)
{
    const DfmSignWork *work = state->sign_work;
    const LoadingPrior *prior = dfm_loading_prior(state->model, anchor);
    double *loading = state->process[anchor].loading, score = 0;
    loading[l] = -1;
    for (int j = 0; j < l; j++) {
        if (!prior[j].free)
            continue;
        const double shift =
            state->flips[l].shift[j] * orientation(state, l) * orientation(state, j);
        score += loading_log_prior(&prior[j], loading[j] + shift) -
                 loading_log_prior(&prior[j], loading[j]);
        loading[j] += shift;
    }
    refresh_anchor(state, anchor);
    const Lattice lattice = lattice_of(state, anchor);
    score += lattice_log_sum(&lattice, work->old_h);
    if (!isfinite(score))
        return NAN;
    lattice_draw(&lattice, work->old_h, &state->random, work->new_h);
    set_path(state, anchor, work->new_h);
    return score + dfm_unstandardise_factors(state);
}

/* The log probability of proposing the old path from where the state is. Leaves the errors stale.
 */
static double propose_back(DfmState *state, int anchor, const DfmProcess *old)
{
    const DfmProcess proposed = state->process[anchor];
    state->process[anchor] = *old;
    refresh_anchor(state, anchor);
    state->process[anchor] = proposed;
    const Lattice lattice = lattice_of(state, anchor);
    return lattice_log_density(&lattice, state->sign_work->old_h) -
           lattice_log_sum(&lattice, state->sign_work->new_h);
}

/* Makes the anchor's loading 1 again. */
static void negate(DfmState *state, int l)
{
    for (int i = 0; i < state->model->series; i++)
        if (dfm_is_free(state->model, i, l) || i == state->model->data.pattern.anchor[l])
            state->process[i].loading[l] *= -1;
    for (int t = 0; t < state->model->months; t++)
        dfm_f(state, t)[l] *= -1;
}

/* Returns the log of the acceptance ratio. */
static double try_flip(DfmState *state, int l)
{
    const DfmModel *model = state->model;
    const DfmSignWork *work = state->sign_work;
    const int anchor = model->data.pattern.anchor[l];
    const size_t f_bytes = (size_t)model->months * (size_t)model->factors * sizeof *state->f;
    const DfmProcess old = state->process[anchor];
    memcpy(work->old_f, state->f, f_bytes);
    for (int t = 0; t < model->months; t++)
        work->old_h[t] = CELL(state, h, anchor, t);

    const Lattice lattice = lattice_of(state, anchor);
    double log_ratio = dfm_negated_log_prior(state, l) - lattice_log_density(&lattice, work->old_h);
    log_ratio -= dfm_standardise_factors(state);
    log_ratio += propose(state, anchor, l);
    if (isfinite(log_ratio))
        log_ratio += propose_back(state, anchor, &old);
    if (isfinite(log_ratio) && random_accept(&state->random, log_ratio)) {
        negate(state, l);
    } else {
        state->process[anchor] = old;
        memcpy(state->f, work->old_f, f_bytes);
        set_path(state, anchor, work->old_h);
    }
    dfm_refresh_errors(state, dfm_all_months(model));
    return log_ratio;
}

/*
 * The chance of a try in one sweep. Tries are dear, so they go where they are sometimes accepted,
 * and no more of them than give enough flips.
 */
static double chance_of_try(const DfmFlip *flip, DfmPace pace)
{
    const double often = 1.0 / 4, seldom = 1.0 / 48, enough = 1.0 / 20, promising = 0.09;
    if (pace != PACE_EXACT)
        return often / 2;
    const double acceptance = exp(flip->usual_log_ratio / 2.5); /* roughly */
    return fmax(seldom, fmin(often * fmin(1, acceptance / promising), enough / acceptance));
}

/* A flip knows nothing of restraints on its factor, or on its anchor's volatility. */
static bool is_restrained(const DfmState *state, int l)
{
    bool restrained = false;
    for (int s = 0; s < state->restraints.factor_count; s++)
        restrained |= state->restraints.factor[s].factor == l;
    for (int p = 0; p < state->restraints.volatility_count; p++)
        restrained |=
            state->restraints.volatility[p].series == state->model->data.pattern.anchor[l];
    return restrained;
}

void dfm_flip_signs(DfmState *state, DfmPace pace)
{
    if (!dfm_flips_on_lattice(state->model))
        return;
    const int k = state->model->factors;
    const bool backwards =
        random_below(&state->random, 2); /* which makes the sequence reversible */
    for (int i = 0; i < k; i++) {
        const int l = backwards ? k - 1 - i : i;
        DfmFlip *flip = &state->flips[l];
        const bool wanted =
            flip->allowed && random_uniform(&state->random) < chance_of_try(flip, pace);
        const double log_ratio = wanted && !is_restrained(state, l) ? try_flip(state, l) : NAN;
        if (pace != PACE_EXACT && isfinite(log_ratio))
            flip->usual_log_ratio += (fmax(-30, fmin(0, log_ratio)) - flip->usual_log_ratio) / 8;
    }
}
