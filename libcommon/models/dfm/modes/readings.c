#include "models/dfm/modes/readings.h"

#include <math.h>

/* In combined standard deviations: readings differ if any value is that far apart. */
static const double DISTINCT = 4;

enum { STEPS_A_SWEEP = 10 };

static double separation(const DfmReading *a, const DfmReading *b, int i)
{
    return fabs(a->mean[i] - b->mean[i]) / hypot(a->sd[i], b->sd[i]);
}

static int value_count(const DfmReadings *readings)
{
    return (readings->shock.to - readings->shock.from) * readings->factors;
}

void dfm_readings_add(DfmReadings *readings, const DfmReading *reading)
{
    for (int r = 0; r < readings->count; r++) {
        bool distinct = false;
        for (int i = 0; i < value_count(readings); i++)
            distinct |= separation(&readings->reading[r], reading, i) > DISTINCT;
        if (!distinct)
            return;
    }
    if (readings->count < MOST_READINGS)
        readings->reading[readings->count++] = *reading;
}

static int nearest_reading(const void *context, const DfmState *state)
{
    const DfmReadings *readings = context;
    const float *f = dfm_f(state, readings->shock.from);
    int nearest = 0;
    for (int r = 1; r < readings->count; r++) {
        const DfmReading *a = &readings->reading[nearest], *b = &readings->reading[r];
        double lean = 0;
        for (int i = 0; i < value_count(readings); i++)
            if (separation(a, b, i) > DISTINCT)
                lean += (f[i] - (a->mean[i] + b->mean[i]) / 2) * (b->mean[i] - a->mean[i]) /
                        (a->sd[i] * a->sd[i] + b->sd[i] * b->sd[i]);
        if (lean > 0)
            nearest = r;
    }
    return nearest;
}

/* The restraints tighten, travel and slacken. */
static void restrain_factors(const void *context, const DfmCrossing *crossing, double progress,
                             DfmRestraints *restraints)
{
    const DfmReadings *readings = context;
    const double ramp = 0.05, tightest = 8; /* relative to the readings' own precision */
    const DfmReading *from = &readings->reading[crossing->from],
                     *to = &readings->reading[crossing->to];
    const double grip = fmin(1, fmin(progress, 1 - progress) / ramp);
    const double along = fmin(1, fmax(0, (progress - ramp) / (1 - 2 * ramp)));
    restraints->factor_count = 0;
    for (int i = 0; i < value_count(readings); i++)
        if (separation(from, to, i) > DISTINCT)
            restraints->factor[restraints->factor_count++] = (DfmFactorRestraint){
                .month = readings->shock.from + i / readings->factors,
                .factor = i % readings->factors,
                .mean = from->mean[i] + along * (to->mean[i] - from->mean[i]),
                .precision =
                    tightest * grip * grip / (from->sd[i] * from->sd[i] + to->sd[i] * to->sd[i]),
            };
}

DfmRoute dfm_readings_route(const DfmReadings *readings)
{
    return (DfmRoute){readings,        readings->shock, {.sweep = STEPS_A_SWEEP},
                      readings->count, nearest_reading, restrain_factors};
}
