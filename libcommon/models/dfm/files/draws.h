/* The factor model's arrays in /posterior, for what is made from all the draws. */
#ifndef RAGGED_MODELS_DFM_FILES_DRAWS_H
#define RAGGED_MODELS_DFM_FILES_DRAWS_H

#include "models/chains/stored.h"

typedef struct {
    int chains, draws, factors;
    StoredArray f;       /* [chain][draw][time][factor] */
    StoredArray loading; /* [chain][draw][series][factor] */

    /* Set by dfm_draws_open only. */
    int error_lags, factor_lags;
    StoredArray psi, phi;      /* [chain][draw][series or factor][lag] */
    int trends, *trend_series; /* the series whose mean drifts */
    StoredArray trend;         /* [chain][draw][time][trend], if there are any */
    StoredArray h_mean;        /* [chain][time][process] */
    StoredArray scale;  /* likewise, what multiplies those variances; its store may be NULL */
    bool scale_in_logs; /* the mean of the log multiplier, or else the last draw's root of it */
} DfmDraws;

/* Checks the shapes against the run's panel. Always call dfm_draws_free. */
bool dfm_draws_open(DfmDraws *draws, const StoredRun *run, Error *error);

/* The factors and their loadings alone, which is all that another program's sampler may leave. */
bool dfm_draws_open_factors(DfmDraws *draws, const Store *store, const Panel *panel, Error *error);

void dfm_draws_free(DfmDraws *draws);

/* [time][process] a chain's mean log-variance of each innovation, with what fat tails add. */
bool dfm_draws_log_variances(const DfmDraws *draws, int chain, double *values, Error *error);

/*
 * A factor that leaves its anchor may change sign from draw to draw, and its means then cancel.
 * This gives the sign, 1 or -1, that makes one factor's loadings agree with the sum of the draws
 * before, and adds them to that sum with this sign and weight. Both are [series][factor].
 */
int dfm_align_sign(double *sum, const double *loading, double weight, int series, int factors,
                   int factor);

/* GROUP/trend_series as a new array of distinct positions in the panel; NULL on failure. */
int *dfm_read_trend_series(const Store *store, const char *group, const Panel *panel, int *count,
                           Error *error);

#endif
