#include "models/dfm/modes/crossing.h"

#include "models/dfm/sweep.h"

#include <math.h>

/* In combined standard deviations: readings differ if any value is that far apart. */
static const double DISTINCT = 4, WORTH_A_SPRING = 2;

static double separation(const DfmReading *a, const DfmReading *b, int i)
{
    return fabs(a->mean[i] - b->mean[i]) / hypot(a->sd[i], b->sd[i]);
}

static int value_count(const DfmReadings *readings, const DfmModel *model)
{
    return (readings->shock.to - readings->shock.from) * model->factors;
}

void dfm_readings_add(DfmReadings *readings, const DfmModel *model, const DfmReading *reading)
{
    for (int r = 0; r < readings->count; r++) {
        bool distinct = false;
        for (int i = 0; i < value_count(readings, model); i++)
            distinct |= separation(&readings->reading[r], reading, i) > DISTINCT;
        if (!distinct)
            return;
    }
    if (readings->count < MOST_READINGS)
        readings->reading[readings->count++] = *reading;
}

int dfm_nearest_reading(const DfmReadings *readings, const DfmState *state)
{
    const float *f = dfm_f(state, readings->shock.from);
    int nearest = 0;
    for (int r = 1; r < readings->count; r++) {
        const DfmReading *a = &readings->reading[nearest], *b = &readings->reading[r];
        double lean = 0;
        for (int i = 0; i < value_count(readings, state->model); i++)
            if (separation(a, b, i) > WORTH_A_SPRING)
                lean += (f[i] - (a->mean[i] + b->mean[i]) / 2) * (b->mean[i] - a->mean[i]) /
                        (a->sd[i] * a->sd[i] + b->sd[i] * b->sd[i]);
        if (lean > 0)
            nearest = r;
    }
    return nearest;
}

/* The springs at `progress` from 0 to 1: they tighten, travel and slacken. The way back mirrors it.
 */
static void set_springs(DfmState *state, const DfmReadings *readings, const DfmCrossing *crossing,
                        double progress)
{
    const double ramp = 0.1, tightest = 4; /* relative to the readings' own precision */
    const DfmReading *from = &readings->reading[crossing->from],
                     *to = &readings->reading[crossing->to];
    const double grip = fmin(1, fmin(progress, 1 - progress) / ramp);
    const double along = fmin(1, fmax(0, (progress - ramp) / (1 - 2 * ramp)));
    DfmSprings *springs = &state->springs;
    springs->count = 0;
    for (int i = 0; i < value_count(readings, state->model) && springs->count < MOST_SPRINGS; i++)
        if (separation(from, to, i) > WORTH_A_SPRING)
            springs->spring[springs->count++] = (DfmSpring){
                .month = readings->shock.from + i / state->model->factors,
                .factor = i % state->model->factors,
                .center = from->mean[i] + along * (to->mean[i] - from->mean[i]),
                .stiffness =
                    tightest * grip * grip / (from->sd[i] * from->sd[i] + to->sd[i] * to->sd[i]),
            };
}

static double spring_energy(const DfmState *state)
{
    double energy = 0;
    for (int s = 0; s < state->springs.count; s++) {
        const DfmSpring *spring = &state->springs.spring[s];
        const double stretch = dfm_f(state, spring->month)[spring->factor] - spring->center;
        energy += spring->stiffness * stretch * stretch / 2;
    }
    return energy;
}

static Span widen(const DfmModel *model, Span span, int months)
{
    return (Span){span.from > months ? span.from - months : 0,
                  span.to + months < model->months ? span.to + months : model->months};
}

/* The factors of the shock and the volatilities around it: the fast part, at a fraction of a sweep.
 */
static bool relax_window(DfmState *state, Span shock)
{
    enum { VOLATILITY_MONTHS = 12 };
    const bool factors_first = random_below(&state->random, 2);
    bool ok = !factors_first || dfm_draw_factors(state, shock);
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_move_volatilities(state, tile, widen(state->model, shock, VOLATILITY_MONTHS),
                              PACE_EXACT);
    return ok && (factors_first || dfm_draw_factors(state, shock));
}

DfmCrossing dfm_cross(DfmState *state, DfmState *spare, const DfmReadings *readings, int sweeps)
{
    enum { STEPS_A_SWEEP = 4 };
    DfmCrossing crossing = {.from = dfm_nearest_reading(readings, state), .sweeps = sweeps};
    crossing.to =
        (crossing.from + 1 + random_below(&state->random, readings->count - 1)) % readings->count;
    dfm_state_copy(spare, state);

    /* Every relaxation is reversible, and their order reads the same backwards. */
    const int steps = (sweeps + 1) * STEPS_A_SWEEP;
    bool ok = true;
    for (int step = 1; ok && step <= steps; step++) {
        crossing.work -= spring_energy(state);
        set_springs(state, readings, &crossing, (double)step / steps);
        crossing.work += spring_energy(state);
        if (step < steps)
            ok = step % STEPS_A_SWEEP ? relax_window(state, readings->shock)
                                      : dfm_reversible_sweep(state);
    }
    state->springs.count = 0;
    crossing.accepted = ok && dfm_nearest_reading(readings, state) == crossing.to &&
                        random_accept(&state->random, -crossing.work);
    if (!crossing.accepted)
        dfm_state_copy(state, spare);
    return crossing;
}
