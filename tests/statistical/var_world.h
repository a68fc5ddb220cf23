/*
 * A small VAR, written out from the paper without the sampler's code. Its last series is never
 * seen, but for hard and soft Mariano-Murasawa sums; the others have gaps, at both ends too.
 */
#ifndef RAGGED_TESTS_VAR_WORLD_H
#define RAGGED_TESTS_VAR_WORLD_H

#include "models/var/chain.h"

enum { VAR_SERIES = 3, VAR_LAGS = 2, VAR_PERIODS = 15 };
enum { VAR_ROWS = VAR_PERIODS - VAR_LAGS, VAR_REGRESSORS = VAR_SERIES * VAR_LAGS + 1 };

typedef struct {
    VarSpec prior;        /* of the world */
    VarSpec assumed;      /* by the sampler */
    bool first_is_latent; /* whether the first series is seen only in every third period */
    Random random;
    VarState point; /* only its position, in the arrays below */
    double y[VAR_PERIODS * VAR_SERIES], coefficient[VAR_SERIES * VAR_REGRESSORS];
    double sigma[VAR_SERIES * VAR_SERIES], h[VAR_ROWS], scale[VAR_ROWS];

    /* Set by var_world_observe. */
    double seen[VAR_PERIODS * VAR_SERIES];
    VarModel *model;
    VarChain *chain;
    VarState *state; /* the chain's */
} VarWorld;

VarWorld *var_world_new(VarPrior prior, VarVolatility volatility, uint64_t seed);
void var_world_free(VarWorld *world);

/* These move world->point. */
void var_world_draw_parameters(VarWorld *world);
void var_world_draw_data(VarWorld *world);

/* Makes a model of what is seen of the point's data, and a state at the point. */
void var_world_observe(VarWorld *world);

/* Moves the point to the state. */
void var_world_follow(VarWorld *world);

/* Row t's errors, made standard normal. Returns the log determinant of that map. */
double var_world_whiten(const VarState *point, int t, double *white);

/* Of the complete data and all parameters, up to a constant and the outliers' prior. */
double var_world_log_density(const VarWorld *world, const VarState *point);

#endif
