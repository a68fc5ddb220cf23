/*
 * The factor model at fixed parameters and volatilities, where it is Gaussian. Its "processes" are
 * the series and then the factors, and a grid holds a value for each month and process.
 */
#ifndef RAGGED_RESULTS_NEWS_PARAMETERS_H
#define RAGGED_RESULTS_NEWS_PARAMETERS_H

#include "base/memory.h"

typedef struct {
    int months, series, factors, processes;
    int lags; /* the larger of the two orders */
    int trends;
    const int *trend_series; /* [trend] borrowed */
    double *loading;         /* [series][factor] */
    double *ar;              /* [process][lag] padded with zeros */
    double *log_variance;    /* a grid: of each innovation */
    double *trend;           /* [month][trend] added to its series */
    double *sign;            /* [factor] the mean of the signs that turned the draws into these */
    Arena arena;
} Parameters;

static inline size_t parameters_grid_length(const Parameters *parameters)
{
    return (size_t)parameters->months * (size_t)parameters->processes;
}

static inline size_t parameters_cell(const Parameters *parameters, int month, int process)
{
    return (size_t)month * (size_t)parameters->processes + (size_t)process;
}

#endif
