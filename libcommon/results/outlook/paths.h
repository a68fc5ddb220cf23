/* A series' levels at its own frequency, draw by draw: as published, and continued by the draws. */
#ifndef RAGGED_RESULTS_OUTLOOK_PATHS_H
#define RAGGED_RESULTS_OUTLOOK_PATHS_H

#include "results/outlook/measure.h"
#include "results/summary/edge_draws.h"

/* Periods are numbered as in panel/frequency.h. */
typedef struct {
    const Panel *panel;
    int series, frequency;
    int first, count; /* periods; the last is the panel's */
    size_t length;    /* draws, over all chains */
    int *row;         /* [period] its last */

    /*
     * [period][draw] With and without the seasonal pattern; NaN where unknown. Growth on the period
     * before is chained into an index, and growth on the year is kept as a ratio.
     */
    double *actual, *adjusted;
    int *breaks; /* [period] how many links of such an index are unknown, up to here */
    Arena arena;
} LevelPaths;

/*
 * Enough periods to measure all that end on `day` or later. Without `run`, there is one path, of
 * what is published. The cost is linear in periods and draws.
 */
LevelPaths paths_new(const Panel *panel, const EdgeDraws *run, int series, int day);
void paths_free(LevelPaths *paths);

/*
 * Fills values[draw] for a period of the series' frequency or a lower one, with a level, a change
 * or the log of a ratio. Only growth on the period before is seasonally adjusted. False unless all
 * are finite.
 */
bool paths_measure(const LevelPaths *paths, int frequency, int period, Measure measure,
                   double *values);

#endif
