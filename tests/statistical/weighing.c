#include "statistical/weighing.h"

#include "models/dfm/blocks.h"
#include "models/dfm/modes/mass.h"
#include "models/dfm/modes/steering.h"
#include "models/dfm/sweep.h"

#include <math.h>
#include <stdlib.h>

/* Of the restraints, as a multiple of each factor's posterior precision. */
static const double TIGHTEST = 3000;

typedef struct {
    DfmState *state;
    int count;        /* of the factors' values */
    double *variance; /* of each */
    bool ok;
} Scales;

/* Not a whole sweep, whose swap of factors knows nothing of restraints. */
static void sweep(Scales *scales)
{
    Error error;
    scales->ok &= dfm_sweep(scales->state, &(DfmSweep){.order = SWEEP_FORWARDS}, &error);
}

static double next_log_mass(Scales *scales)
{
    DfmState *state = scales->state;
    sweep(scales);
    scales->ok &= dfm_draw_factors(state, dfm_all_months(state->model), 0);
    dfm_measure_loadings(state);
    return dfm_log_mass(state) - dfm_restraint_energy(state);
}

/* Measures the variances, and returns the rough weight. */
static double survey(Scales *scales, int sweeps)
{
    double *mean = NEW(double, scales->count), log_mass = 0;
    for (int n = 1; n <= sweeps; n++) {
        log_mass += next_log_mass(scales) / sweeps;
        for (int i = 0; i < scales->count; i++) {
            const double change = scales->state->f[i] - mean[i];
            mean[i] += change / n;
            scales->variance[i] += change * (scales->state->f[i] - mean[i]) / sweeps;
        }
    }
    free(mean);
    return log_mass;
}

/* The work of taking the restraints from slack to tightest, or back. */
static double ramp(Scales *scales, int sweeps, bool tighten)
{
    DfmState *state = scales->state;
    double work = 0;
    for (int step = 1; step <= sweeps; step++) {
        const double grip =
            pow(1 + TIGHTEST, (double)(tighten ? step : sweeps - step) / sweeps) - 1;
        work -= dfm_restraint_energy(state);
        for (int i = 0; i < scales->count; i++)
            state->restraints.factor[i].precision = grip / scales->variance[i];
        work += dfm_restraint_energy(state);
        sweep(scales);
    }
    return work;
}

Weights weigh_mode(DfmState *state, int sweeps)
{
    const int k = state->model->factors, count = state->model->months * k;
    Scales scales = {state, count, NEW(double, count), true};
    for (int l = 0; l < k; l++)
        state->flips[l].allowed = false; /* the restraints hold one sign */
    Weights weights = {.rough = survey(&scales, sweeps)};

    for (int i = 0; i < count; i++)
        state->restraints.factor[i] = (DfmFactorRestraint){i / k, i % k, state->f[i], 0};
    state->restraints.factor_count = count;
    for (int i = 0; i < sweeps / 10; i++)
        sweep(&scales); /* away from the centres */
    weights.fine = ramp(&scales, 5 * sweeps, true) / 2;
    for (int i = 0; i < sweeps; i++)
        weights.fine += next_log_mass(&scales) / sweeps;
    weights.fine -= ramp(&scales, 5 * sweeps, false) / 2; /* each way wastes about the same */
    state->restraints.factor_count = 0;
    free(scales.variance);
    return scales.ok ? weights : (Weights){NAN, NAN};
}
