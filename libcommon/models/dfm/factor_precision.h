/*
 * The law of a change in the factors, given all else. Block (t, t - l) of its precision is the sum
 * over processes of curvature(t, l) * loading loading', so all blocks are one matrix product. The
 * right-hand side comes from the innovations: rounding then errs by a fraction of a posterior
 * standard deviation, however large the factors are.
 */
#ifndef RAGGED_MODELS_DFM_FACTOR_PRECISION_H
#define RAGGED_MODELS_DFM_FACTOR_PRECISION_H

#include "gauss/lane_product.h"
#include "gauss/single_band.h"
#include "models/dfm/state.h"

/* How the processes load on the unknowns of a month. */
typedef struct {
    LaneMatrix loading; /* processes x unknowns */
    LaneMatrix outer;   /* processes x pairs: each one's loading loading', by moment_index */
} DfmExposure;

struct DfmFactorWork {
    SingleBand band;
    float *change; /* the right-hand side, then the draw */
    Lanes *noise;
    DfmTile *views;
    DfmExposure to_factors, to_direction;
    Lanes *curvature, *gradient; /* of a batch of months, from dfm_tile_weights */
    float *product;
    struct {
        Block *blocks;
        double *curvature, *outer, *product, *change;
    } in_double;
    float *edge; /* root and u of each cell beyond an edge, while they are set aside */
};

/*
 * Leaves the Cholesky factor L of the span's precision in the work's `band`, L^-1 times the
 * right-hand side in `change`, and current `views`. False if it is not positive definite.
 */
bool dfm_factor_law(DfmState *state, Span span);

/* The same for the multiples, one for each month, of one direction. No factor may be restrained. */
bool dfm_factor_law_along(DfmState *state, const double *direction);

#endif
