/* Which factor of B stands beside each of A's, and how far apart they are. */
#ifndef RAGGED_COMPARE_FACTORS_H
#define RAGGED_COMPARE_FACTORS_H

#include "compare/pairs.h"

/* Factors that have different anchors are paired only if they are at least this correlated. */
#define LEAST_CORRELATION 0.5

typedef struct {
    int of[N_SIDES];    /* from 0 */
    bool by_anchor;     /* if not, by correlation, and B's is given the sign and scale of A's */
    double correlation; /* in the leading pair of runs */
    Tally tally;
} FactorPair;

typedef struct {
    const RunPair *runs;
    const FactorPair *factors;
    int period;
    bool latest; /* it is the last period in which both runs have data */
    Contrast contrast;
} FactorContrast;

typedef struct {
    double *correlation; /* [A's factor][B's] of the leading runs' means; NaN without 3 periods */
    FactorPair *pairs;   /* in the order of A's factors */
    int n_pairs;
    FactorContrast *items; /* every period of the leading runs, and the latest of the others */
    int count;
    Tally tally;
} FactorContrasts;

/* There are no pairs if the calendars share no periods. */
FactorContrasts factor_contrasts_find(const Pairs *pairs);
void factor_contrasts_free(FactorContrasts *contrasts);

/* "" if the run names none. */
const char *factor_anchor(const Run *run, int factor);

#endif
