#include "geweke.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double FALSE_ALARMS = 1e-3;

void statistics_add(Statistics *statistics, const char *name, double x)
{
    if (statistics->count + 2 > GEWEKE_MOST_STATISTICS)
        abort();
    for (int power = 1; power <= 2; power++) {
        statistics->name[statistics->count] = name;
        statistics->value[statistics->count++] = pow(x, power);
    }
}

typedef struct {
    double count, sum[GEWEKE_MOST_STATISTICS], squares[GEWEKE_MOST_STATISTICS];
} Tally;

static void tally_add(Tally *tally, const double *values, int count)
{
    tally->count++;
    for (int i = 0; i < count; i++) {
        tally->sum[i] += values[i];
        tally->squares[i] += values[i] * values[i];
    }
}

static double variance_of_mean(const Tally *tally, int i)
{
    const double mean = tally->sum[i] / tally->count;
    return fmax(0, tally->squares[i] / tally->count - mean * mean) / (tally->count - 1);
}

static void run_chain(const Geweke *test, Statistics *statistics, Tally *tally)
{
    double average[GEWEKE_MOST_STATISTICS] = {0};
    test->draw_joint(test->context);
    for (int step = 0; step < test->steps; step++) {
        test->sweep(test->context);
        statistics->count = 0;
        test->measure(test->context, statistics);
        for (int i = 0; i < statistics->count; i++)
            average[i] += statistics->value[i] / test->steps;
        test->draw_data(test->context);
    }
    tally_add(tally, average, statistics->count);
}

bool geweke_passes(const Geweke *test)
{
    const char *effort = getenv("RAGGED_EFFORT");
    const long chains = test->chains * (effort ? strtol(effort, NULL, 10) : 1);
    Statistics statistics = {0};
    Tally direct = {0}, sampled = {0};
    for (long chain = 0; chain < chains; chain++) {
        for (int step = 0; step < test->steps; step++) {
            test->draw_joint(test->context);
            statistics.count = 0;
            test->measure(test->context, &statistics);
            tally_add(&direct, statistics.value, statistics.count);
        }
        run_chain(test, &statistics, &sampled);
    }
    int worst = 0;
    double largest = 0;
    for (int i = 0; i < statistics.count && !isnan(largest); i++) {
        const double gap = sampled.sum[i] / sampled.count - direct.sum[i] / direct.count;
        const double z =
            fabs(gap) < 1e-9
                ? 0
                : fabs(gap) / sqrt(variance_of_mean(&direct, i) + variance_of_mean(&sampled, i));
        if (!(z <= largest)) {
            largest = z;
            worst = i;
        }
    }
    printf("%ld chains of %d steps, %d statistics: largest |z| %.2f, for %s%s\n", chains,
           test->steps, statistics.count, largest, statistics.name[worst],
           worst % 2 ? " squared" : "");
    return statistics.count > 0 && erfc(largest / M_SQRT2) * statistics.count > FALSE_ALARMS;
}
