/*
 * The dynamic factor model of Chan, Poon and Zhu (2023), section 4.2:
 *
 *     y_t = A f_t + e_t,
 *
 * where each error e_i and each factor f_j is an autoregression, zero before the sample, whose
 * innovations have a random-walk log-volatility. The anchors' rows of A are unit lower-triangular.
 * All else that the spec offers is off in dfm_default_spec; see docs/methods/robust-model.md.
 */
#ifndef RAGGED_MODELS_DFM_SPEC_H
#define RAGGED_MODELS_DFM_SPEC_H

#include "stats/autoregression.h"

enum { MAX_FACTORS = 32 };

typedef enum { DFM_GAUSSIAN, DFM_STUDENT, DFM_OUTLIERS } DfmErrors;

typedef struct {
    double mean, variance;
} NormalPrior;

typedef struct {
    int factors;
    int error_lags, factor_lags;
    int region;        /* an ArRegion */
    int errors;        /* a DfmErrors: the law of the series' innovations */
    int shocks;        /* that of the factors': DFM_GAUSSIAN or DFM_STUDENT */
    bool shared_scale; /* one inverse gamma multiplier a month of all innovations' variances */
    NormalPrior loading, psi, phi, h0;
    double sigma2_shape, sigma2_scale; /* inverse gamma */
    double offset;                     /* see stats/volatility.h */
    double persistence;                /* of h about its starting value h_0; 1 for a random walk */
    double degrees, shock_degrees, shared_degrees; /* of freedom: errors, factors, shared scale */
    double shared_memory;                          /* see scale_path.h */
    double trend_shape, trend_scale; /* inverse gamma, of the variance of a drifting mean's steps */
    double outlier_a, outlier_b;     /* beta prior of each series' chance of an outlier */
} DfmSpec;

/* The paper's model. */
DfmSpec dfm_default_spec(void);

#endif
