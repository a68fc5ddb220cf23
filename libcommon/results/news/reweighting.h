/*
 * New data change the variances, and so the weight that earlier data get. This credits the change
 * in a series' own variances to that series' releases and revisions. Those of the factors' shocks,
 * of the shared scale and of series with no new data have no single cause, and are left out.
 */
#ifndef RAGGED_RESULTS_NEWS_REWEIGHTING_H
#define RAGGED_RESULTS_NEWS_REWEIGHTING_H

#include "results/news/evidence.h"

typedef struct Reweighting Reweighting;

/* The parameters differ only in their variances. The arguments must outlive the Reweighting. */
Reweighting *reweighting_new(const Parameters *earlier, const Parameters *later,
                             const Evidence *evidence);
void reweighting_free(Reweighting *reweighting);

/*
 * Must follow each change of the parameters. Both arrays are [item], net of the trend: the means
 * under the earlier variances given the old data as revised, and any that hold the new data.
 */
void reweighting_update(Reweighting *reweighting, const double *revised, const double *new);

/* Adds to each series' shares in a target, whose grid is that of smoother_influence. */
void reweighting_add_shares(Reweighting *reweighting, const double *influence, double *release,
                            double *revision);

#endif
