/* Two vintages' posteriors side by side, on the new one's calendar, and what is to be explained. */
#ifndef RAGGED_MODELS_NEWS_PAIR_H
#define RAGGED_MODELS_NEWS_PAIR_H

#include "models/news/posterior.h"
#include "panel/lineage.h"

typedef struct {
    int month;    /* 0 for the new vintage's last with data */
    Names series; /* none for those that it lacks in that month */
} NewsRequest;

typedef struct {
    Posterior old, new;
    Lineage lineage;  /* of the new panel in the old */
    int row, old_row; /* of the month in each; the old one may lie beyond its sample */
    int targets;
    int *process; /* [target] as in the new parameters: the factors, then the chosen series */
} Pair;

/* Always call pair_free. */
bool pair_open(Pair *pair, const Store *old, const Store *new, const NewsRequest *request,
               Error *error);
void pair_free(Pair *pair);

/* The two vintages' data as new grids, both standardised as the new one is. */
double *pair_old_grid(const Pair *pair);
double *pair_new_grid(const Pair *pair);

#endif
