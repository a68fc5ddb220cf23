/*
 * Geweke's (2004) joint-distribution test. A correct sampler, alternated with fresh data given its
 * parameters, leaves the joint law of parameters and data unchanged.
 *
 * Here many short chains each start from an exact draw of that law, so their averages are
 * independent and unbiased however badly they mix. They are compared with direct draws by a z-test
 * for each statistic. $RAGGED_EFFORT multiplies the number of chains.
 */
#ifndef RAGGED_TESTS_GEWEKE_H
#define RAGGED_TESTS_GEWEKE_H

#include <stdbool.h>

enum { GEWEKE_MOST_STATISTICS = 512 };

typedef struct {
    int count;
    const char *name[GEWEKE_MOST_STATISTICS];
    double value[GEWEKE_MOST_STATISTICS];
} Statistics;

/* Records x, which should have light tails, and its square. */
void statistics_add(Statistics *statistics, const char *name, double x);

typedef struct {
    void *context;
    void (*draw_joint)(void *context); /* parameters from the prior, then data */
    void (*draw_data)(void *context);  /* given the parameters */
    void (*sweep)(void *context);      /* parameters given the data */
    void (*measure)(void *context, Statistics *statistics);
    int chains, steps;
} Geweke;

/* Prints the largest z. A correct sampler fails once in 1,000 seeds (Bonferroni). */
bool geweke_passes(const Geweke *test);

#endif
