/*
 * What two vintages know, on the new one's calendar and standardised as it is. The "items" are the
 * cells of a grid and then the statements: the constraints of either vintage, as rows over the
 * grid. A constraint that both have, with the same weights and about the same variance, is one
 * statement, with the new variance.
 */
#ifndef RAGGED_RESULTS_NEWS_EVIDENCE_H
#define RAGGED_RESULTS_NEWS_EVIDENCE_H

#include "results/news/pair.h"

typedef struct {
    size_t cells, items;
    int processes;
    Sparse statements;
    double *variance;  /* [statement] 0 if it is exact */
    double *old, *new; /* [item] NaN where that vintage does not know it */
} Evidence;

Evidence evidence_gather(const Pair *pair);
void evidence_free(Evidence *evidence);

/* The series that an item is put down to. For a statement on several, that of its latest cell. */
int evidence_series(const Evidence *evidence, size_t item);

#endif
