#include "models/dfm/modes/seesaw.h"

#include <math.h>

static size_t bytes_for(int months)
{
    return sizeof(DfmSeesaw) + 2 * (size_t)months * sizeof(double);
}

DfmSeesaw *dfm_seesaw_new(int months)
{
    DfmSeesaw *seesaw = memory_array(1, bytes_for(months));
    seesaw->months = months;
    return seesaw;
}

size_t dfm_seesaw_bytes(const DfmSeesaw *seesaw)
{
    return bytes_for(seesaw->months);
}

double dfm_seesaw_strain(const DfmSeesaw *seesaw, const DfmState *state, int side)
{
    double sum = 0;
    for (int t = seesaw->span.from; t < seesaw->span.to; t++)
        sum +=
            seesaw->lift[side * seesaw->months + t] * exp(-CELL(state, h, seesaw->series[side], t));
    return sum;
}

static int high_side(const void *context, const DfmState *state)
{
    return dfm_seesaw_strain(context, state, 1) < dfm_seesaw_strain(context, state, 0);
}

/*
 * The prop of the side that starts high. It goes up at once, which takes little work there, and
 * comes down in the second half; mirrored, it raises the other side in the first.
 */
static double prop_share(const DfmSeesaw *seesaw, double progress)
{
    const double ramp = 0.05, steepness = seesaw->prop_steepness;
    const double raised = fmin(1, fmin(progress / ramp, (1 - ramp - progress) / (0.5 - ramp)));
    return seesaw->prop_share * expm1(steepness * fmax(0, raised)) / expm1(steepness);
}

static void set_props(const void *context, const DfmCrossing *crossing, double progress,
                      DfmRestraints *restraints)
{
    const DfmSeesaw *seesaw = context;
    restraints->props = 2;
    for (int side = 0; side < 2; side++)
        restraints->prop[side] = (DfmProp){
            .series = seesaw->series[side],
            .span = seesaw->span,
            .shape = seesaw->lift + (ptrdiff_t)side * seesaw->months,
            .share = prop_share(seesaw, side == crossing->from ? progress : 1 - progress),
        };
}

DfmRoute dfm_seesaw_route(const DfmSeesaw *seesaw)
{
    return (DfmRoute){seesaw, seesaw->span, seesaw->sides, high_side, set_props};
}
