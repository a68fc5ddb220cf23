/*
 * Two updates of one fit have the same parameters, and differ only in their last months. This is
 * the pair cut to those months, with both runs' variances.
 *
 * A weight is not linear in the log-variances, so its posterior mean is not the weight at their
 * means. Each chain therefore has some variants, whose variances are scattered about its means.
 */
#ifndef RAGGED_RESULTS_NEWS_RECENT_H
#define RAGGED_RESULTS_NEWS_RECENT_H

#include "results/news/evidence.h"

typedef struct {
    Pair pair;         /* with rows counted from the cut; it borrows the whole pair's runs */
    Evidence evidence; /* a statement that begins before the cut is empty and unknown */
    size_t skipped;    /* the items before the cut, none of which is a release */
    Parameters earlier, later; /* the variant in hand, with the old and the new run's variances */
    int variants;              /* of each chain */

    /* Private. */
    const Pair *whole;
    Parameters old, *new; /* the chain's means, uncut */
    double *spread;       /* as from posterior_spread */
    int first, chain;
    Arena arena;
} Recent;

/* `new` will hold the new run's parameters, of the chain in hand. Always call recent_free. */
bool recent_open(Recent *recent, const Pair *pair, const Evidence *evidence, Parameters *new,
                 Error *error);
void recent_free(Recent *recent);

bool recent_take_chain(Recent *recent, int chain, Error *error);
void recent_take_variant(Recent *recent, int variant);

#endif
