/*
 * The factor model at fixed parameters and volatilities, where it is Gaussian. Its "processes" are
 * the series and then the factors, and a grid holds a value for each month and process.
 */
#ifndef RAGGED_MODELS_NEWS_PARAMETERS_H
#define RAGGED_MODELS_NEWS_PARAMETERS_H

#include "base/memory.h"

typedef struct {
    int months, series, factors, processes;
    int lags;          /* the larger of the two orders */
    double *loading;   /* [series][factor] */
    double *ar;        /* [process][lag] padded with zeros */
    double *precision; /* a grid: 1 / variance of each innovation */
    double *sign;      /* [factor] the mean of the signs that turned the draws into these */
    Arena arena;
} Parameters;

static inline size_t parameters_grid_length(const Parameters *parameters)
{
    return (size_t)parameters->months * (size_t)parameters->processes;
}

#endif
