#include "stats/mixing.h"

#include "stats/autocovariance.h"

#include <math.h>
#include <stdlib.h>

/* Most sequences end after a few lags. Past this many, all the rest are cheaper at once. */
enum { DIRECT_LAGS = 512, SHORTEST_CHAIN = 6 };

/* Returns the mean. Shifting by the first draw makes a constant chain exactly zero. */
static double centre(double *x, int length)
{
    const double first = x[0];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < length; i++)
        sum += x[i] - first;
    const double mean = first + sum / length;
#pragma omp simd
    for (int i = 0; i < length; i++)
        x[i] -= mean;
    return mean;
}

Mixing mixing_measure(double *x, int chains, int length)
{
    double grand_mean = 0, spread = 0;
    for (int chain = 0; chain < chains; chain++) {
        const double mean = centre(x + (size_t)chain * length, length);
        const double surprise = mean - grand_mean;
        grand_mean += surprise / (chain + 1);
        spread += surprise * (mean - grand_mean);
    }
    const double variance = autocovariance_at(x, chains, length, 0);
    return (Mixing){.centred = x,
                    .chains = chains,
                    .length = length,
                    .within = variance * length / (length - 1),
                    .pooled = variance + spread / (chains - 1)};
}

double mixing_rhat(const Mixing *mixing)
{
    return sqrt(mixing->pooled / mixing->within);
}

/* *all holds every autocovariance once a long lag has been asked for. */
static double autocorrelation(const Mixing *mixing, int lag, double **all)
{
    if (lag >= DIRECT_LAGS && !*all)
        *all = autocovariance_all(mixing->centred, mixing->chains, mixing->length);
    const double covariance =
        *all ? (*all)[lag]
             : autocovariance_at(mixing->centred, mixing->chains, mixing->length, lag);
    return 1 - (mixing->within - covariance) / mixing->pooled;
}

/* The last even lag counts once, and the floor on the time bounds antithetic chains' ESS. */
double mixing_ess(const Mixing *mixing)
{
    if (mixing->length < SHORTEST_CHAIN || mixing->pooled == 0)
        return NAN;
    double *all = NULL;
    double even = 1, pair = even + autocorrelation(mixing, 1, &all);
    double smallest_pair = pair, sum = 0;
    for (int lag = 2; lag < mixing->length - 3 && pair > 0; lag += 2) {
        smallest_pair = fmin(smallest_pair, pair);
        sum += smallest_pair;
        even = autocorrelation(mixing, lag, &all);
        pair = even + autocorrelation(mixing, lag + 1, &all);
    }
    free(all);
    const double count = (double)mixing->chains * mixing->length;
    const double time = 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
    return count / fmax(time, 1 / log10(count));
}
