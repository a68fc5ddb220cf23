/* One pass of the Gibbs sampler over every block. */
#ifndef RAGGED_MODELS_DFM_SWEEP_H
#define RAGGED_MODELS_DFM_SWEEP_H

#include "models/dfm/blocks.h"

typedef enum {
    SWEEP_WHOLE,
    /* Each of these exactly reverses the other. They leave out the few updates that cannot be. */
    SWEEP_FORWARDS,
    SWEEP_BACKWARDS
} DfmSweepOrder;

typedef struct {
    bool plain; /* the textbook sampler: mixture volatilities, and no added move */
    DfmPace pace;
    DfmSweepOrder order;
    bool hold_sigma2; /* while paths of h are not yet as rough as a random walk */
    double *seconds;  /* if not NULL, each block adds its CPU time here, by its number */

    /* If not NULL, called between the draws of factors and loadings, with current moments. */
    void (*observe)(const DfmState *state, void *context);
    void *context;
} DfmSweep;

/* Fails only if a precision is not positive definite even in double precision. */
bool dfm_sweep(DfmState *state, const DfmSweep *how, Error *error);

/* Blocks are numbered from 0 in the order of a sweep. NULL after the last. */
enum { MOST_BLOCKS = 16 };
const char *dfm_block_name(int block);

#endif
