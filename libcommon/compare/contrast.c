#include "compare/contrast.h"

#include <math.h>

double monte_carlo_error(double mean, double sd, double ess)
{
    const double rounding = 1e-6 * fabs(mean); /* draws are stored in single precision */
    return sd <= rounding ? 0 : sd / sqrt(ess);
}

Belief belief_restate(Belief belief, double shift, double scale)
{
    const double low = shift + scale * belief.low, high = shift + scale * belief.high;
    return (Belief){.mean = shift + scale * belief.mean,
                    .sd = fabs(scale) * belief.sd,
                    .low = fmin(low, high),
                    .high = fmax(low, high),
                    .error = fabs(scale) * belief.error,
                    .converged = belief.converged};
}

Contrast contrast_between(Belief a, Belief b)
{
    Contrast contrast = {{a, b}, b.mean - a.mean, hypot(a.error, b.error), NAN};
    if (contrast.error > 0)
        contrast.z = contrast.difference / contrast.error;
    return contrast;
}

/* P(|Z| > |z|) for a standard normal. */
static double normal_tails(double z)
{
    return erfc(fabs(z) * M_SQRT1_2);
}

bool contrast_is_beyond(const Contrast *contrast)
{
    return normal_tails(contrast->z) < 0.05;
}

void tally_add(Tally *tally, const Contrast *contrast)
{
    const Belief *a = &contrast->of[SIDE_A], *b = &contrast->of[SIDE_B];
    tally->count++;
    tally->unequal += contrast->difference != 0;
    tally->unconverged += !a->converged || !b->converged;
    if (isnan(contrast->z))
        return;
    tally->judged++;
    tally->beyond += contrast_is_beyond(contrast);
    tally->largest_z = fmax(tally->largest_z, fabs(contrast->z));
    tally->sum_z2 += contrast->z * contrast->z;
    tally->sum_sds2 +=
        2 * contrast->difference * contrast->difference / (a->sd * a->sd + b->sd * b->sd);
}

static double mean_of(const Tally *tally, double sum)
{
    return tally->judged ? sum / tally->judged : NAN;
}

double tally_share(const Tally *tally)
{
    return mean_of(tally, tally->beyond);
}

double tally_in_errors(const Tally *tally)
{
    return sqrt(mean_of(tally, tally->sum_z2));
}

double tally_in_sds(const Tally *tally)
{
    return sqrt(mean_of(tally, tally->sum_sds2));
}

/*
 * A run's errors are correlated, so the share beyond them has no known law. But a mean of squared
 * standard normals has, this far out, no heavier a tail than one of them (Szekely and Bakirov
 * 2003). A difference in a few quantities shows in the largest, by Bonferroni's bound. That far
 * out it matters that the errors are themselves estimated, so they may be a quarter larger.
 */
bool tally_is_clear(const Tally *tally)
{
    return tally->judged && (normal_tails(tally_in_errors(tally)) < 0.01 ||
                             tally->judged * normal_tails(tally->largest_z / 1.25) < 0.01);
}
