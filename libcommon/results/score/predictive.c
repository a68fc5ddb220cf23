#include "results/score/predictive.h"

#include "base/memory.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

Predictive predictive_of_draws(const double *draws, size_t count, double outcome)
{
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(draws, count, sorted, sorted + count);
    Predictive predictive = {.log_score = NAN};
    const double n = (double)count;
    /* Over all pairs, the draw of rank i is the larger i times and the smaller n - 1 - i times. */
    for (size_t i = 0; i < count; i++) {
        const double miss = sorted[i].value - outcome;
        predictive.mean += sorted[i].value / n;
        predictive.below_zero += sorted[i].value < 0;
        predictive.pit += isnan(miss) ? NAN : miss <= 0;
        predictive.crps += (fabs(miss) - miss * (2 * (double)i + 1 - n) / n) / n;
    }
    predictive.below_zero /= n;
    predictive.pit /= n;
    for (int q = 0; q < N_QUANTILES; q++)
        predictive.quantiles[q] = quantile_of_sorted(sorted, count, QUANTILE_LEVELS[q]);
    free(sorted);
    return predictive;
}

static double kernel_sd(const double *draws, size_t count)
{
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(draws, count, sorted, sorted + count);
    const double range =
        quantile_of_sorted(sorted, count, 0.75) - quantile_of_sorted(sorted, count, 0.25);
    free(sorted);
    const double n = (double)count;
    double mean = 0, variance = 0;
    for (size_t i = 0; i < count; i++)
        mean += draws[i] / n;
    for (size_t i = 0; i < count; i++)
        variance += (draws[i] - mean) * (draws[i] - mean) / (n - 1);
    return 0.9 * fmin(sqrt(variance), range / 1.34) * pow(n, -0.2);
}

double predictive_log_score(const double *draws, size_t count, double outcome)
{
    const double scale = isnan(outcome) ? NAN : kernel_sd(draws, count) * sqrt(3) / M_PI;
    if (!(scale > 0))
        return NAN;
    /* The nearest draw's factor is taken out of the sum, which would otherwise underflow. */
    double nearest = INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++)
        nearest = fmin(nearest, fabs(draws[i] - outcome) / scale);
    const double factor = exp(-nearest);
    for (size_t i = 0; i < count; i++) {
        const double tail = exp(nearest - fabs(draws[i] - outcome) / scale);
        sum += tail / ((1 + tail * factor) * (1 + tail * factor));
    }
    return log(sum / ((double)count * scale)) - nearest;
}

Predictive predictive_of_normal(double mean, double sd, double outcome)
{
    Predictive predictive = {.mean = mean,
                             .below_zero = erfc(mean / sd / M_SQRT2) / 2,
                             .crps = fabs(outcome - mean),
                             .log_score = NAN,
                             .pit = NAN};
    for (int q = 0; q < N_QUANTILES; q++)
        predictive.quantiles[q] = mean + sd * quantile_normal(QUANTILE_LEVELS[q]);
    if (sd > 0) {
        const double z = (outcome - mean) / sd;
        predictive.crps =
            sd * (z * erf(z / M_SQRT2) + (M_SQRT2 * exp(-z * z / 2) - 1) / sqrt(M_PI));
        predictive.log_score = -z * z / 2 - log(sd * sqrt(2 * M_PI));
        predictive.pit = erfc(-z / M_SQRT2) / 2;
    }
    return predictive;
}
