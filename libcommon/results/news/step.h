/*
 * Each series' share in the targets' moves from one stage of the data to the next.
 *
 * Tracing a target through the smoother takes time in proportion to the panel, and a wider panel
 * has more targets. But other series reach a series' ragged edge only through the last few months
 * of the factors. So where that is cheaper those are traced, once for all the targets.
 */
#ifndef RAGGED_RESULTS_NEWS_STEP_H
#define RAGGED_RESULTS_NEWS_STEP_H

#include "results/news/smoother.h"

typedef struct Step Step;

/* Takes over the smoother, which is of the stage that knows more. The rest must outlive it. */
Step *step_new(Smoother *larger, const Parameters *parameters, const Evidence *evidence,
               const Pair *pair);
void step_free(Step *step);

Smoother *step_smoother(const Step *step);

/* Follows each update of the smoother. The stages' filled items are kept. */
void step_set_move(Step *step, const double *from, const double *to);

/* Adds each series' share in the move of one of the pair's targets. */
void step_add_shares(Step *step, int target, double *by_series);

#endif
