/* The log-volatilities and their parameters, given the innovations. */
#include "models/dfm/blocks.h"

#include "stats/volatility.h"

#include <math.h>
#include <string.h>

/* Enough for a quarter turn. A mean-reverting path is nearly Gaussian, and takes the longest steps.
 */
enum { WALK_STEPS = 3, REVERTING_STEPS = 2 };
static const double TARGET_ACCEPTANCE = 0.75, LONGEST_STEP = 0.65;

static const double TUNING_GAIN[] = {[PACE_EXACT] = 0, [PACE_TUNING] = 0.05, [PACE_HASTY] = 0.2};
static const float HASTY_LENIENCY = 50;

/* The share of steps that are cut to a fifth, so that no path sticks where its step is unstable. */
static const double CAUTIOUS_SHARE = 0.05;

/* From span.from on. A restraint weighs on h as a larger innovation would, so it goes into a copy.
 */
static const Lanes *restrained_innovations(const DfmState *state, int tile, Span span)
{
    const Lanes *u = TILE(state, u, tile) + span.from;
    Lanes *copy = state->scratch + (size_t)VOLATILITY_WORK * (size_t)(state->model->months + 2);
    for (int p = 0; p < state->restraints.volatility_count; p++) {
        const DfmVolatilityRestraint *restraint = &state->restraints.volatility[p];
        if (restraint->series / LANES != tile)
            continue;
        if (u != copy)
            u = memcpy(copy, u, (size_t)(span.to - span.from) * sizeof *u);
        for (int t = restraint->span.from; t < restraint->span.to; t++)
            if (t >= span.from && t < span.to && restraint->shape[t] > 0) {
                float *cell = &copy[t - span.from].lane[restraint->series % LANES];
                const double shrink = CELL(state, shrink, restraint->series, t);
                const double added = restraint->share * restraint->shape[t] / (shrink * shrink);
                *cell = (float)sqrt((double)*cell * *cell + added);
            }
    }
    return u;
}

static Volatility view_paths(const DfmState *state, int tile, Span span)
{
    Volatility paths = {
        .length = span.to - span.from,
        .u = restrained_innovations(state, tile, span),
        .shrink = TILE(state, shrink, tile) + span.from,
        .h = TILE(state, h, tile) + span.from,
        .root = TILE(state, root, tile) + span.from,
        .end_is_held = span.to < state->model->months,
        .floor = dfm_floor_of(state->model, tile, span.from),
        .offset = (float)state->model->spec.offset,
        .reversion = (float)(1 - state->model->spec.persistence),
        .level = TILE(state, h, tile)[-1],
        .work = state->scratch,
    };
    for (int lane = 0; lane < LANES; lane++)
        paths.sigma2.lane[lane] = (float)state->process[tile * LANES + lane].sigma2;
    return paths;
}

void dfm_move_volatilities(DfmState *state, int tile, Span span, DfmPace pace)
{
    DfmProcess *process = state->process + (ptrdiff_t)tile * LANES;
    Volatility paths = view_paths(state, tile, span);
    paths.leniency = pace == PACE_HASTY ? HASTY_LENIENCY : 0;
    const double tuning = TUNING_GAIN[pace];
    const double chance = random_uniform(&state->random);
    const double jitter = chance < CAUTIOUS_SHARE ? 0.2 : 0.8 + 0.4 * chance;
    Lanes step, acceptance;
    for (int lane = 0; lane < LANES; lane++)
        step.lane[lane] = (float)(jitter * process[lane].step);
    KERNEL_FOR(state->isa, volatility_hamiltonian)
    (&paths, &step, paths.reversion > 0 ? REVERTING_STEPS : WALK_STEPS, &state->lane_random,
     &acceptance);
    for (int lane = 0; tuning > 0 && lane < LANES; lane++) {
        const double growth = exp(tuning * (acceptance.lane[lane] - TARGET_ACCEPTANCE));
        process[lane].step = fmin(process[lane].step * growth, LONGEST_STEP);
    }
}

void dfm_draw_volatilities_by_mixture(DfmState *state, int tile)
{
    const Volatility paths = view_paths(state, tile, dfm_all_months(state->model));
    KERNEL_FOR(state->isa, volatility_mixture)(&paths, &state->lane_random);
}

/*
 * Moves x, which is Gamma(shape, 1), to the far side of its distribution. The cube root of x is
 * nearly normal (Wilson and Hilferty), so Adler's overrelaxation of it is nearly always accepted.
 */
static double overrelax_gamma(double x, double shape, Random *random)
{
    const double correlation = -0.95;
    const double center = cbrt(shape - 1.0 / 3), spread = 1 / (3 * sqrt(center));
    const double old = (cbrt(x) - center) / spread;
    const double new =
        correlation *old + sqrt(1 - correlation * correlation) * random_normal(random);
    const double root = center + spread * new, proposed = root *root *root;
    const double log_ratio =
        (shape - 1.0 / 3) * log(proposed / x) - (proposed - x) + (new *new - old *old) / 2;
    return root > 0 && random_accept(random, log_ratio) ? proposed : x;
}

void dfm_draw_sigma2(DfmState *state, int tile, bool overrelax)
{
    const DfmModel *model = state->model;
    const double shape = model->spec.sigma2_shape + model->months / 2.0;
    const Volatility paths = view_paths(state, tile, dfm_all_months(model));
    Lanes sum, squares;
    KERNEL_FOR(state->isa, volatility_roughness)(&paths, &sum, &squares);
    for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++) {
        if (model->lone[tile * LANES + lane])
            continue;
        double *sigma2 = &state->process[tile * LANES + lane].sigma2;
        const double scale = model->spec.sigma2_scale + squares.lane[lane] / 2;
        *sigma2 = scale / (overrelax ? overrelax_gamma(scale / *sigma2, shape, &state->random)
                                     : random_gamma(&state->random, shape));
    }
}

void dfm_roughen_volatilities(DfmState *state, int tile)
{
    const DfmModel *model = state->model;
    Volatility paths = view_paths(state, tile, dfm_all_months(model));
    Roughening move = {.forwards_first = random_below(&state->random, 2),
                       .shape = (float)model->spec.sigma2_shape,
                       .scale = (float)model->spec.sigma2_scale};
    const int lanes = dfm_lanes_below(model->processes, tile);
    /* Of log sigma2: the data tell of it about a tenth of what the path itself would. */
    const double spread = 1 / sqrt(model->spec.sigma2_shape + model->months / 20.0);
    for (int lane = 0; lane < lanes; lane++) {
        if (model->lone[tile * LANES + lane])
            continue;
        const double size =
            spread * (1.3 + random_uniform(&state->random)); /* never a small step */
        move.step.lane[lane] = (float)(random_below(&state->random, 2) ? size : -size);
    }
    KERNEL_FOR(state->isa, volatility_roughen)(&paths, &move, &state->lane_random);
    for (int lane = 0; lane < lanes; lane++)
        state->process[tile * LANES + lane].sigma2 = paths.sigma2.lane[lane];
}

void dfm_volatility_evidence(const DfmState *state, int tile, Lanes *log_density)
{
    const DfmModel *model = state->model;
    const Volatility paths = view_paths(state, tile, dfm_all_months(model));
    KERNEL_FOR(state->isa, volatility_evidence)
    (&paths, dfm_tile_of(model, model->tied, tile), log_density);
}

double dfm_offset_sum(const DfmState *state, int process)
{
    const Lanes *root = TILE(state, root, process / LANES),
                *shrink = TILE(state, shrink, process / LANES);
    double sum = 0;
    for (int t = 0; t < state->model->months; t++) {
        const float unscaled = root[t].lane[process % LANES] / shrink[t].lane[process % LANES];
        sum += unscaled * unscaled;
    }
    return state->model->spec.offset * sum;
}

double dfm_h0_weight(const DfmModel *model)
{
    const double reversion = 1 - model->spec.persistence;
    return 1 + (model->months - 1) * reversion * reversion;
}

void dfm_h0_pull(const DfmState *state, int tile, Lanes *pull)
{
    const Volatility paths = view_paths(state, tile, dfm_all_months(state->model));
    Lanes sum = {0}, squares;
    if (paths.reversion > 0)
        KERNEL_FOR(state->isa, volatility_roughness)(&paths, &sum, &squares);
    for (int lane = 0; lane < LANES; lane++) {
        const float first = paths.h[0].lane[lane] - paths.level.lane[lane];
        pull->lane[lane] = first + paths.reversion * (sum.lane[lane] - first);
    }
}

void dfm_draw_h0(DfmState *state, int tile)
{
    Lanes *h0 = TILE(state, h, tile) - 1, pull, noise;
    dfm_h0_pull(state, tile, &pull);
    KERNEL_FOR(state->isa, lanes_normal)(&state->lane_random, 1, &noise);
    for (int lane = 0; lane < dfm_lanes_below(state->model->processes, tile); lane++) {
        const double sigma2 = state->process[tile * LANES + lane].sigma2;
        const NormalPrior prior = dfm_h0_prior(state->model, tile * LANES + lane);
        const double variance = 1 / (1 / prior.variance + dfm_h0_weight(state->model) / sigma2);
        const double slope =
            (prior.mean - h0->lane[lane]) / prior.variance + pull.lane[lane] / sigma2;
        h0->lane[lane] += (float)(variance * slope + sqrt(variance) * noise.lane[lane]);
    }
}
