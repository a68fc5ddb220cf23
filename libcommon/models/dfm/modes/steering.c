#include "models/dfm/modes/steering.h"

#include "models/dfm/modes/relaxation.h"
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

static bool follow_step(DfmState *state, const DfmRoute *route, long step, bool backwards)
{
    const DfmSweep how = {.order = backwards ? SWEEP_BACKWARDS : SWEEP_FORWARDS};
    Error unused; /* a path that fails is rejected */
    if (step % route->cadence.sweep == 0)
        return dfm_sweep(state, &how, &unused);
    if (route->cadence.series && step % route->cadence.series == 0)
        return dfm_relax_series(state, backwards);
    return dfm_relax_shock(state, route->span, backwards);
}

DfmCrossing dfm_steer(DfmState *state, DfmState *spare, const DfmRoute *route, int sweeps,
                      bool forced)
{
    DfmCrossing crossing = {.from = route->place(route->context, state), .sweeps = sweeps};
    crossing.to =
        (crossing.from + 1 + random_below(&state->random, route->places - 1)) % route->places;
    dfm_state_copy(spare, state);

    /* The way back makes the same updates in the opposite order, so both orders must be as likely.
     */
    const bool backwards = random_below(&state->random, 2);
    const long steps = (sweeps + 1L) * route->cadence.sweep;
    bool ok = true;
    for (long step = 1; ok && step <= steps; step++) {
        crossing.work -= dfm_restraint_energy(state);
        route->restrain(route->context, &crossing, (double)step / (double)steps,
                        &state->restraints);
        crossing.work += dfm_restraint_energy(state);
        if (step < steps)
            ok = follow_step(state, route, step, backwards);
    }
    state->restraints.factor_count = state->restraints.volatility_count = 0;
    crossing.accepted = ok && route->place(route->context, state) == crossing.to &&
                        (forced || random_accept(&state->random, -crossing.work));
    if (!crossing.accepted)
        dfm_state_copy(state, spare);
    return crossing;
}
