#include "models/dfm/modes/steering.h"

#include "models/dfm/sweep.h"

#include <math.h>

double dfm_restraint_energy(const DfmState *state)
{
    const DfmRestraints *restraints = &state->restraints;
    double energy = 0;
    for (int s = 0; s < restraints->factor_count; s++) {
        const DfmFactorRestraint *restraint = &restraints->factor[s];
        const double stretch = dfm_f(state, restraint->month)[restraint->factor] - restraint->mean;
        energy += restraint->precision * stretch * stretch / 2;
    }
    for (int p = 0; p < restraints->volatility_count; p++) {
        const DfmVolatilityRestraint *restraint = &restraints->volatility[p];
        for (int t = restraint->span.from; t < restraint->span.to; t++)
            if (restraint->shape[t] > 0)
                energy += restraint->share * restraint->shape[t] *
                          exp(-CELL(state, h, restraint->series, t)) / 2;
    }
    return energy;
}

/* The factors of the shock and the volatilities around it: the fast part, and a cheap one. */
static bool relax_window(DfmState *state, Span shock, bool backwards)
{
    enum { FLANK = 14 };
    const int months = state->model->months;
    const Span window = {shock.from > FLANK ? shock.from - FLANK : 0,
                         shock.to + FLANK < months ? shock.to + FLANK : months};
    bool ok = backwards || dfm_draw_factors(state, shock, FACTOR_OVERRELAXATION);
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_move_volatilities(state, tile, window, PACE_EXACT);
    return ok && (!backwards || dfm_draw_factors(state, shock, FACTOR_OVERRELAXATION));
}

/* Over the whole sample, the cheap part is the volatility of the first prop's series. */
static bool relax(DfmState *state, Span span, bool backwards)
{
    if (state->restraints.volatility_count == 0 || span.to - span.from < state->model->months)
        return relax_window(state, span, backwards);
    dfm_move_volatilities(state, state->restraints.volatility[0].series / LANES, span, PACE_EXACT);
    return true;
}

DfmCrossing dfm_steer(DfmState *state, DfmState *spare, const DfmRoute *route, int sweeps,
                      bool forced)
{
    enum { STEPS_A_SWEEP = 10 };
    DfmCrossing crossing = {.from = route->place(route->context, state), .sweeps = sweeps};
    crossing.to =
        (crossing.from + 1 + random_below(&state->random, route->places - 1)) % route->places;
    dfm_state_copy(spare, state);

    /* The way back makes the same updates in the opposite order, so both orders must be as likely.
     */
    const bool backwards = random_below(&state->random, 2);
    const int steps = (sweeps + 1) * STEPS_A_SWEEP;
    const DfmSweep how = {.order = backwards ? SWEEP_BACKWARDS : SWEEP_FORWARDS};
    Error unused; /* a path that fails is rejected */
    bool ok = true;
    for (int step = 1; ok && step <= steps; step++) {
        crossing.work -= dfm_restraint_energy(state);
        route->restrain(route->context, &crossing, (double)step / steps, &state->restraints);
        crossing.work += dfm_restraint_energy(state);
        if (step < steps)
            ok = step % STEPS_A_SWEEP ? relax(state, route->span, backwards)
                                      : dfm_sweep(state, &how, &unused);
    }
    state->restraints.factor_count = state->restraints.volatility_count = 0;
    crossing.accepted = ok && route->place(route->context, state) == crossing.to &&
                        (forced || random_accept(&state->random, -crossing.work));
    if (!crossing.accepted)
        dfm_state_copy(state, spare);
    return crossing;
}
