/*
 * The vector autoregression of Chan, Poon and Zhu (2023), sections 2 to 4.1:
 *
 *     y_t = b + B_1 y_t-1 + ... + B_p y_t-p + e_t,    e_t ~ N(0, exp(h_t) o_t^2 Sigma).
 *
 * The first p periods are initial values; each later one is a `row` of the regression.
 */
#ifndef RAGGED_MODELS_VAR_MODEL_H
#define RAGGED_MODELS_VAR_MODEL_H

#include "base/memory.h"
#include "gauss/constraints.h"

typedef enum { VAR_MINNESOTA, VAR_NORMAL } VarPrior;

typedef enum {
    VAR_CONSTANT,
    VAR_COMMON,
    VAR_STUDENT,
    VAR_OUTLIERS,
    VAR_COMMON_STUDENT,
    VAR_COMMON_OUTLIERS,
} VarVolatility;

typedef struct {
    int lags;
    VarPrior prior;
    VarVolatility volatility;
    double degrees;                    /* of Student-t errors */
    double normal_variance;            /* of every coefficient, under VAR_NORMAL */
    double own_lags, other_lags;       /* Minnesota's kappa_1 and kappa_2 */
    double intercept_variance;         /* Minnesota's, in residual variances */
    double sigma_degrees, sigma_scale; /* Sigma ~ IW(degrees, scale I); 0 degrees means n + 3 */
    double initial_variance;           /* of a missing initial value, around 0 */
    double phi_mean, phi_variance;     /* h's AR coefficient, truncated to (-1, 1) */
    double sigma2_shape, sigma2_scale; /* the inverse gamma prior of h's shock variance */
    double outlier_a, outlier_b;       /* the beta prior of the chance of an outlier */
    int leapfrogs;                     /* of the move in latent.h; 0 for none */
} VarSpec;

/* The paper's section 4.1, with four lags. */
VarSpec var_default_spec(void);

typedef struct {
    int periods, series;
    const double *y;                /* [period][series] NaN where missing */
    const Constraints *constraints; /* on the NaNs, by series and then by time; or NULL */
    const double *ar_variance;      /* [series] the residual variances s^2 of univariate ARs */
} VarData;

/*
 * An equation's regressors are the series at lag 1, then at lag 2 and so on, and last a constant.
 * The missing cells are numbered by time and then by series, which makes their precision banded.
 */
typedef struct {
    VarSpec spec;
    int periods, series, lags, rows, regressors, cells;
    int window;                     /* the values in a row's period and its lags */
    bool common, student, outliers; /* the parts of spec.volatility */
    const double *y, *ar_variance;  /* borrowed */
    int *place;                     /* [cell] in y */
    int *by_series;                 /* [cell] its number when ordered by series, as in the files */
    Constraints constraints;
    bool *is_latent; /* [series] whether most of its values are missing */
    int latent_series;

    double *prior_precision; /* [series][regressor] of the coefficients, whose mean is 0 */
    double *equation_scale;  /* [series] an equation's prior variances go with its square */
    double sigma_degrees;    /* of Sigma's prior */
    Arena arena;
} VarModel;

/* Needs more periods than lags. */
VarModel *var_model_new(const VarSpec *spec, const VarData *data);
void var_model_free(VarModel *model);

#endif
