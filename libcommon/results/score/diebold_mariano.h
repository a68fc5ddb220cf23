/*
 * The test of equal accuracy of Diebold and Mariano (1995), with the small-sample correction and
 * the Student-t reference of Harvey, Leybourne and Newbold (1997).
 */
#ifndef RAGGED_RESULTS_SCORE_DIEBOLD_MARIANO_H
#define RAGGED_RESULTS_SCORE_DIEBOLD_MARIANO_H

typedef struct {
    double statistic; /* has the sign of the mean difference */
    double p_value;   /* two-sided */
} AccuracyTest;

/*
 * From the differences in loss, in order of time, of forecasts made `steps` periods ahead: their
 * autocovariances count up to lag steps - 1. If that gives no positive variance, steps is taken
 * to be 1. NaN if the differences are constant, or no more than the steps.
 */
AccuracyTest diebold_mariano(const double *differences, int count, int steps);

#endif
