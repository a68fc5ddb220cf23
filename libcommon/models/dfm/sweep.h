/* One pass of the Gibbs sampler over every block. */
#ifndef RAGGED_MODELS_DFM_SWEEP_H
#define RAGGED_MODELS_DFM_SWEEP_H

#include "models/dfm/blocks.h"

typedef enum {
    STEP_FACTORS,
    STEP_LOADINGS,
    STEP_RIDGES,
    STEP_AUTOREGRESSIONS,
    STEP_VOLATILITIES,
    STEP_GAPS,
    STEP_MISSING,
    STEP_SIGNS,
    STEP_COUNT
} DfmStep;

const char *dfm_step_name(DfmStep step);

typedef struct {
    bool plain; /* the textbook sampler: mixture volatilities, and no added move */
    DfmPace pace;
    bool hold_sigma2; /* while paths of h are not yet as rough as a random walk */
    double *seconds;  /* if not NULL, each step adds its time here */
    double *log_mass; /* if not NULL, gets dfm_log_mass */
} DfmSweep;

/* Fails only if a precision is not positive definite even in double precision. */
bool dfm_sweep(DfmState *state, const DfmSweep *how, Error *error);

/* The blocks that matter to a crossing, in an order that `backwards` exactly reverses. */
bool dfm_reversible_sweep(DfmState *state, bool backwards);

#endif
