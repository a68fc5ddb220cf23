/*
 * A Gibbs sampler for the regression y = X b + e, with shrinkage, fat tails and weights:
 *
 *     e_t is Student-t with scale sigma sqrt(g_t), and its likelihood is raised to the power w_t;
 *     b_j ~ N(0, tau^2) for the first `shrunk` terms, and N(0, 1) for the rest;
 *     tau^2 and sigma^2 are inverse gamma.
 *
 * A power of the t density is still a scale mixture of normals, with a gamma weight whose shape is
 * w_t (degrees + 1) / 2, so every step is conjugate.
 */
#ifndef RAGGED_MODELS_BRIDGE_REGRESSION_H
#define RAGGED_MODELS_BRIDGE_REGRESSION_H

#include "base/memory.h"
#include "base/random.h"

typedef struct {
    double shape, scale;
} InverseGamma;

typedef struct {
    int periods, terms, shrunk;
    double *x;                  /* [period][term] */
    double *y, *weight, *noise; /* [period] y, w and g */
    double degrees;
    InverseGamma tau2, sigma2;

    /*
     * [period], [term] Below 2^22, and distinct in each array. They choose the random numbers, so
     * two regressions that share most of their data also share most of their Monte Carlo error.
     */
    int *period_key, *term_key;
} Regression;

typedef struct {
    double *b;    /* [term] */
    double *mean; /* [term] of b, given all else */
    double tau2, sigma2;

    /* Private. */
    const Regression *regression;
    uint64_t seed, stream;
    double *precision; /* [period] of e_t, times sigma^2 */
    double *scaled, *factor;
    Arena arena;
} RegressionChain;

/* Warmed up. It borrows the regression. False if the data are not finite. Always free the arena. */
bool regression_start(RegressionChain *chain, const Regression *regression, int seed, int number);

bool regression_sweep(RegressionChain *chain);

/*
 * A draw of e_t / sqrt(g_t) in a period that is not in the sample, at this sweep's sigma. Its
 * variance is less by `excluded`, but at least a third is left.
 */
double regression_draw_error(const RegressionChain *chain, int period_key, double excluded);

#endif
