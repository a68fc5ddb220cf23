#include "stats/common_volatility.h"

#include <math.h>
#include <string.h>

/* A Gaussian fits a block this long well; it does not fit a whole path. */
enum { BLOCK_LENGTH = 36, MOST_NEWTON_STEPS = 50, MOST_PROPOSALS = 100 };

/* How far the envelope lies above the target at the mode: log 3. */
static const double ENVELOPE = 1.0986;

static const double RESCUE_DEGREES = 8;

/* A stretch of the path given the rest, with a Gaussian that is fitted to it. */
typedef struct {
    int length;
    double half_dimension;
    const double *squares;
    double diagonal[BLOCK_LENGTH], beside; /* the prior's precision */
    double linear[BLOCK_LENGTH];           /* its product with the prior's mean */
    double center[BLOCK_LENGTH];           /* where the likelihood was expanded */
    double curvature[BLOCK_LENGTH];        /* the likelihood's, there */
    double pivot[BLOCK_LENGTH];            /* reciprocals of D, for the fit's precision L D L' */
    double mean[BLOCK_LENGTH];
} Stretch;

static void set_prior(Stretch *stretch, const CommonVolatility *law, const double *h, int first)
{
    const int end = first + stretch->length;
    stretch->beside = -law->phi / law->sigma2;
    for (int t = first; t < end; t++)
        stretch->diagonal[t - first] = ar1_diagonal(law->phi, t, law->length) / law->sigma2;
    if (first > 0)
        stretch->linear[0] -= stretch->beside * h[first - 1];
    if (end < law->length)
        stretch->linear[stretch->length - 1] -= stretch->beside * h[end];
}

/* x = L'^-1 D^-1 x. */
static void substitute_backward(const Stretch *stretch, double *x)
{
    for (int t = stretch->length - 1; t >= 0; t--)
        x[t] =
            (x[t] - (t + 1 < stretch->length ? stretch->beside * x[t + 1] : 0)) * stretch->pivot[t];
}

/* Fits the Gaussian at the center, and returns how far its mean lies from there. */
static double expand(Stretch *stretch)
{
    double *mean = stretch->mean, gap = 0;
    for (int t = 0; t < stretch->length; t++) {
        const double curvature = stretch->squares[t] * exp(-stretch->center[t]) / 2;
        const double multiplier = t ? stretch->beside * stretch->pivot[t - 1] : 0;
        stretch->curvature[t] = curvature;
        stretch->pivot[t] = 1 / (stretch->diagonal[t] + curvature - multiplier * stretch->beside);
        mean[t] = stretch->linear[t] + curvature * (1 + stretch->center[t]) -
                  stretch->half_dimension - (t ? multiplier * mean[t - 1] : 0);
    }
    substitute_backward(stretch, mean);
    for (int t = 0; t < stretch->length; t++)
        gap = fmax(gap, fabs(mean[t] - stretch->center[t]));
    return gap;
}

/* Newton's method, from a start that ignores the stretch's present values, as a proposal must. */
static void fit(Stretch *stretch)
{
    for (int t = 0; t < stretch->length; t++)
        stretch->center[t] = log(fmax(stretch->squares[t] / (2 * stretch->half_dimension), 1e-8));
    for (int step = 0; expand(stretch) > 1e-3 && step < MOST_NEWTON_STEPS; step++)
        memcpy(stretch->center, stretch->mean, sizeof stretch->center);
}

/* The log of the target over the envelope: what the expansion leaves out. */
static double excess(const Stretch *stretch, const double *h)
{
    double sum = -ENVELOPE;
    for (int t = 0; t < stretch->length; t++) {
        const double d = h[t] - stretch->center[t];
        sum -= stretch->curvature[t] * (exp(-d) - 1 + d - d * d / 2);
    }
    return sum;
}

/* From the fitted Gaussian, with its deviations multiplied by `spread`. */
static void propose(const Stretch *stretch, double spread, double *h, Random *random)
{
    for (int t = 0; t < stretch->length; t++)
        h[t] = spread * random_normal(random) / sqrt(stretch->pivot[t]);
    substitute_backward(stretch, h);
    for (int t = 0; t < stretch->length; t++)
        h[t] += stretch->mean[t];
}

/* The log of the target over a Student-t with the fit's mean and scale. */
static double excess_over_student(const Stretch *stretch, const double *h)
{
    double distance = 0;
    for (int t = 0; t < stretch->length; t++) {
        const double next = t + 1 < stretch->length ? h[t + 1] - stretch->mean[t + 1] : 0;
        const double d = h[t] - stretch->mean[t] + stretch->beside * stretch->pivot[t] * next;
        distance += d * d / stretch->pivot[t];
    }
    return excess(stretch, h) +
           ((RESCUE_DEGREES + stretch->length) * log1p(distance / RESCUE_DEGREES) - distance) / 2;
}

/*
 * Far above its mode the target is heavier than the envelope, so a stretch that starts there would
 * reject every Gaussian proposal. A Student-t proposal takes it out at once.
 */
static void rescue(const Stretch *stretch, double *h, Random *random)
{
    double candidate[BLOCK_LENGTH] = {0};
    propose(stretch, sqrt(RESCUE_DEGREES / 2 / random_gamma(random, RESCUE_DEGREES / 2)), candidate,
            random);
    if (random_accept(random,
                      excess_over_student(stretch, candidate) - excess_over_student(stretch, h)))
        memcpy(h, candidate, stretch->length * sizeof *h);
}

/* Running out of proposals does not depend on h, so staying put then is valid. */
static bool update(const Stretch *stretch, double *h, Random *random)
{
    double candidate[BLOCK_LENGTH] = {0};
    for (int proposal = 0; proposal < MOST_PROPOSALS; proposal++) {
        propose(stretch, 1, candidate, random);
        const double above = excess(stretch, candidate);
        if (!random_accept(random, above))
            continue;
        if (!random_accept(random, fmax(above, 0) - fmax(excess(stretch, h), 0)))
            return false;
        memcpy(h, candidate, stretch->length * sizeof *h);
        return true;
    }
    return false;
}

double common_volatility_draw(const CommonVolatility *law, double *h, Random *random)
{
    int moved = 0, end = 1 + random_below(random, BLOCK_LENGTH);
    for (int first = 0; first < law->length; first = end, end += BLOCK_LENGTH) {
        Stretch stretch = {.length = (end < law->length ? end : law->length) - first,
                           .half_dimension = law->dimension / 2.0,
                           .squares = law->squares + first};
        set_prior(&stretch, law, h, first);
        fit(&stretch);
        rescue(&stretch, h + first, random);
        if (update(&stretch, h + first, random))
            moved += stretch.length;
    }
    return (double)moved / law->length;
}
