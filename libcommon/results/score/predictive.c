#include "results/score/predictive.h"

#include "base/memory.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

Predictive predictive_of_draws(const double *draws, size_t count, double outcome)
{
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(draws, count, sorted, sorted + count);
    Predictive predictive = {0};
    const double n = (double)count;
    /* Over all pairs, the draw of rank i is the larger i times and the smaller n - 1 - i times. */
    for (size_t i = 0; i < count; i++) {
        const double miss = sorted[i].value - outcome;
        predictive.mean += sorted[i].value / n;
        predictive.crps += (fabs(miss) - miss * (2 * (double)i + 1 - n) / n) / n;
    }
    for (int q = 0; q < N_QUANTILES; q++)
        predictive.quantiles[q] = quantile_of_sorted(sorted, count, QUANTILE_LEVELS[q]);
    free(sorted);
    return predictive;
}

Predictive predictive_of_normal(double mean, double sd, double outcome)
{
    Predictive predictive = {.mean = mean, .crps = fabs(outcome - mean)};
    for (int q = 0; q < N_QUANTILES; q++)
        predictive.quantiles[q] = mean + sd * quantile_normal(QUANTILE_LEVELS[q]);
    if (sd > 0) {
        const double z = (outcome - mean) / sd;
        predictive.crps =
            sd * (z * erf(z / M_SQRT2) + (M_SQRT2 * exp(-z * z / 2) - 1) / sqrt(M_PI));
    }
    return predictive;
}
