/* One chain's position in the posterior, and its room to work. */
#ifndef RAGGED_MODELS_VAR_STATE_H
#define RAGGED_MODELS_VAR_STATE_H

#include "base/random.h"
#include "models/var/model.h"

typedef struct {
    const VarModel *model;

    /* The position. Nothing else here lasts from one sweep to the next. */
    Random random;
    double *y;           /* [period][series] with the missing cells filled in */
    double *coefficient; /* [series][regressor] */
    double *sigma;       /* [series][series] both triangles */
    double *h;           /* [row] 0 without common volatility */
    double *scale;       /* [row] o; 1 with Gaussian errors */
    double phi, sigma2_h, outlier_probability;

    /* Each is set by the var_measure function of its name. */
    double *weight;   /* [row] 1 / (exp(h) o^2) */
    double *whitener; /* [series][series] W, lower triangular, with W' W = Sigma^-1 */
    double *residual; /* [row][series] */
    double *distance; /* [row] e' Sigma^-1 e */

    double *scratch; /* for any block, while it runs: (rows + 2 window) x series */
    Arena arena;
} VarState;

/*
 * A state of white noise: Sigma holds the residual variances, and the coefficients, h and the
 * missing cells are 0.
 */
VarState *var_state_new(const VarModel *model, Random random);
void var_state_free(VarState *state);

/* Puts values, ordered by series as in the files, in the missing cells. */
void var_set_missing(VarState *state, const double *values);

/*
 * Row t's window is y_t-p ... y_t, which is contiguous in y. A filter has lines of window + 1
 * numbers: the weights on the window, and a constant.
 */

/* The filter that gives the errors: a line of [-B_p ... -B_1, I, -b] for each series. */
void var_error_filter(const VarState *state, double *filter);

/* Sets filtered[row][line]. */
void var_apply_filter(const VarState *state, const double *filter, int lines, double *filtered);

void var_measure_weights(VarState *state);
void var_measure_residuals(VarState *state);

/* False if Sigma is not positive definite. */
bool var_measure_whitener(VarState *state);

/* From the residuals and the whitener. */
void var_measure_distances(VarState *state);

#endif
