#include "models/dfm/modes/rival_fits.h"

#include <math.h>

static size_t bytes_for(int months)
{
    return sizeof(DfmRivalFits) + 2 * (size_t)months * sizeof(double);
}

DfmRivalFits *dfm_rivals_new(int months)
{
    DfmRivalFits *rivals = memory_array(1, bytes_for(months));
    rivals->months = months;
    return rivals;
}

size_t dfm_rivals_bytes(const DfmRivalFits *rivals)
{
    return bytes_for(rivals->months);
}

double dfm_rival_excess(const DfmRivalFits *rivals, const DfmState *state, int side)
{
    double sum = 0;
    for (int t = rivals->span.from; t < rivals->span.to; t++)
        sum += rivals->high_variance[side * rivals->months + t] *
               exp(-CELL(state, h, rivals->series[side], t));
    return sum;
}

static int high_side(const void *context, const DfmState *state)
{
    return dfm_rival_excess(context, state, 1) < dfm_rival_excess(context, state, 0);
}

/*
 * The restraint on the side that starts high. It goes up at once, which takes little work there,
 * and comes down in the second half; mirrored, it raises the other side in the first.
 */
static double restraint_share(const DfmRivalFits *rivals, double progress)
{
    const double ramp = 0.05, steepness = rivals->steepness;
    const double raised = fmin(1, fmin(progress / ramp, (1 - ramp - progress) / (0.5 - ramp)));
    return rivals->top_share * expm1(steepness * fmax(0, raised)) / expm1(steepness);
}

static void restrain_volatilities(const void *context, const DfmCrossing *crossing, double progress,
                                  DfmRestraints *restraints)
{
    const DfmRivalFits *rivals = context;
    restraints->volatility_count = 2;
    for (int side = 0; side < 2; side++)
        restraints->volatility[side] = (DfmVolatilityRestraint){
            .series = rivals->series[side],
            .span = rivals->span,
            .shape = rivals->high_variance + (ptrdiff_t)side * rivals->months,
            .share = restraint_share(rivals, side == crossing->from ? progress : 1 - progress),
        };
}

DfmRoute dfm_rivals_route(const DfmRivalFits *rivals)
{
    return (DfmRoute){rivals,        rivals->span, rivals->cadence,
                      rivals->sides, high_side,    restrain_volatilities};
}
