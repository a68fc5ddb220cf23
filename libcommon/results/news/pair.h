/* Two vintages' posteriors side by side, on the new one's calendar, and what is to be explained. */
#ifndef RAGGED_RESULTS_NEWS_PAIR_H
#define RAGGED_RESULTS_NEWS_PAIR_H

#include "panel/vintage_match.h"
#include "results/news/posterior.h"
#include "results/news/target.h"

typedef struct {
    int month;         /* 0 for the new vintage's last with data */
    Names series;      /* none for its targets, and those that it lacks in that month */
    bool targets_only; /* leaves out the latter, if it has a target */
} NewsRequest;

typedef struct {
    Posterior old, new;
    VintageMatch match; /* of the new panel in the old */
    int row;            /* of the month in the new panel */
    int old_shift; /* turns a target's row into the old panel's, which may lie beyond its sample */
    Target *targets; /* the factors, then the chosen series */
    int n_targets;
} Pair;

/* Always call pair_free. */
bool pair_open(Pair *pair, const Store *old, const Store *new, const NewsRequest *request,
               Error *error);
void pair_free(Pair *pair);

#endif
