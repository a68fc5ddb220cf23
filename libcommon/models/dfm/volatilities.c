/* The log-volatilities and their parameters, given the innovations. */
#include "models/dfm/blocks.h"

#include "stats/volatility.h"

#include <math.h>
#include <string.h>

/*
 * A quarter turn gives a fresh path. Three of the longest steps go a third further, which offsets
 * the pull of the errors back to the volatility that they were drawn under.
 */
enum { STEPS = 3 };
static const double TARGET_ACCEPTANCE = 0.75, LONGEST_STEP = 0.65;

static const double TUNING_GAIN[] = {[PACE_EXACT] = 0, [PACE_TUNING] = 0.05, [PACE_HASTY] = 0.2};
static const float HASTY_LENIENCY = 50;

/* The share of steps that are cut to a fifth, so that no path sticks where its step is unstable. */
static const double CAUTIOUS_SHARE = 0.05;

/* Before a held end the path is stiffer than its mass allows for. */
static const double HELD_END_STEP = 0.7;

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

static void fly(DfmState *state, int tile, Volatility *paths, VolatilityMove *move, DfmPace pace)
{
    DfmProcess *process = state->process + (ptrdiff_t)tile * LANES;
    const double tuning = TUNING_GAIN[pace];
    const double chance = random_uniform(&state->random);
    const double jitter = (chance < CAUTIOUS_SHARE ? 0.2 : 0.8 + 0.4 * chance) *
                          (paths->end_is_held ? HELD_END_STEP : 1);
    move->steps = STEPS + (move->parameters && dfm_overshoots(state->model));
    move->lanes = dfm_lanes_below(state->model->processes, tile);
    move->leniency = pace == PACE_HASTY ? HASTY_LENIENCY : 0;
    for (int lane = 0; lane < LANES; lane++)
        move->step.lane[lane] = (float)(jitter * process[lane].step);
    Lanes acceptance;
    KERNEL_FOR(state->isa, volatility_hamiltonian)(paths, move, &state->lane_random, &acceptance);
    for (int lane = 0; tuning > 0 && lane < move->lanes; lane++) {
        const double growth = exp(tuning * (acceptance.lane[lane] - TARGET_ACCEPTANCE));
        process[lane].step = fmin(process[lane].step * growth, LONGEST_STEP);
    }
}

void dfm_move_volatilities(DfmState *state, int tile, Span span, DfmPace pace)
{
    Volatility paths = view_paths(state, tile, span);
    fly(state, tile, &paths, &(VolatilityMove){0}, pace);
}

/* 0 if its scales must be held. A restraint is written in terms of them. */
static double student_degrees(const DfmState *state, int process)
{
    const DfmSpec *spec = &state->model->spec;
    if (state->restraints.volatility_count > 0)
        return 0;
    if (process < state->model->series)
        return spec->errors == DFM_STUDENT ? spec->degrees : 0;
    return spec->shocks == DFM_STUDENT ? spec->shock_degrees : 0;
}

void dfm_move_volatility_laws(DfmState *state, int tile, bool hold_sigma2, DfmPace pace)
{
    const DfmModel *model = state->model;
    DfmProcess *process = state->process + (ptrdiff_t)tile * LANES;
    const int lanes = dfm_lanes_below(model->processes, tile);
    Volatility paths = view_paths(state, tile, dfm_all_months(model));
    VolatilityParameters parameters = {.shape = (float)model->spec.sigma2_shape,
                                       .scale = (float)model->spec.sigma2_scale};
    VolatilityMove move = {.shared = state->shared, .parameters = &parameters};
    for (int lane = 0; lane < LANES; lane++) {
        const int i = tile * LANES + (lane < lanes ? lane : 0);
        const NormalPrior prior = dfm_h0_prior(model, i);
        const double usual = process[lane].usual_sigma2;
        parameters.level_mean.lane[lane] = (float)prior.mean;
        parameters.level_variance.lane[lane] = (float)prior.variance;
        parameters.sigma2_is_free.lane[lane] = !hold_sigma2 && !model->lone[i];
        parameters.usual_sigma2.lane[lane] =
            (float)(usual > 0 ? usual : parameters.scale / parameters.shape);
        move.degrees.lane[lane] = (float)student_degrees(state, i);
    }
    fly(state, tile, &paths, &move, pace);
    for (int lane = 0; lane < lanes; lane++) {
        process[lane].sigma2 = paths.sigma2.lane[lane];
        const double usual = parameters.usual_sigma2.lane[lane];
        if (pace != PACE_EXACT)
            process[lane].usual_sigma2 =
                usual * pow(process[lane].sigma2 / usual, 2 * TUNING_GAIN[pace]);
    }
}

void dfm_draw_volatilities_by_mixture(DfmState *state, int tile)
{
    const Volatility paths = view_paths(state, tile, dfm_all_months(state->model));
    KERNEL_FOR(state->isa, volatility_mixture)(&paths, &state->lane_random);
}

void dfm_draw_sigma2(DfmState *state, int tile)
{
    const DfmModel *model = state->model;
    const double shape = model->spec.sigma2_shape + model->months / 2.0;
    const Volatility paths = view_paths(state, tile, dfm_all_months(model));
    Lanes sum, squares;
    KERNEL_FOR(state->isa, volatility_roughness)(&paths, &sum, &squares);
    for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++) {
        if (model->lone[tile * LANES + lane])
            continue;
        const double scale = model->spec.sigma2_scale + squares.lane[lane] / 2;
        state->process[tile * LANES + lane].sigma2 = scale / random_gamma(&state->random, shape);
    }
}

void dfm_volatility_evidence(const DfmState *state, int tile, Lanes *log_density)
{
    const DfmModel *model = state->model;
    const Volatility paths = view_paths(state, tile, dfm_all_months(model));
    KERNEL_FOR(state->isa, volatility_evidence)
    (&paths, dfm_tile_of(model, model->tied, tile), log_density);
}

Lanes dfm_offset_sums(const DfmState *state, int tile)
{
    Lanes sums;
    KERNEL_FOR(state->isa, volatility_precisions)
    (TILE(state, root, tile), TILE(state, shrink, tile), state->model->months, &sums);
    for (int lane = 0; lane < LANES; lane++)
        sums.lane[lane] *= (float)state->model->spec.offset;
    return sums;
}

double dfm_offset_sum(const DfmState *state, int process)
{
    return dfm_offset_sums(state, process / LANES).lane[process % LANES];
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
