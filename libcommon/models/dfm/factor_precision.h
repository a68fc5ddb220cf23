/*
 * The law of a change in the factors, given all else. Block (t, t - l) of its precision is the sum
 * over processes of curvature(t, l) * loading loading', so all blocks are one matrix product. The
 * right-hand side comes from the innovations: rounding then errs by a fraction of a posterior
 * standard deviation, however large the factors are.
 */
#ifndef RAGGED_MODELS_DFM_FACTOR_PRECISION_H
#define RAGGED_MODELS_DFM_FACTOR_PRECISION_H

#include "gauss/block_band.h"
#include "models/dfm/state.h"

enum { BATCH = 48 }; /* months to a product: its operands stay in cache */

struct DfmFactorWork {
    BlockBand band;
    int pairs;           /* factors * (factors + 1) / 2 */
    Lanes *curvature;    /* (BATCH * (lags + 1)) x tiles */
    Lanes *gradient;     /* BATCH x tiles */
    float *loading;      /* processes x factors */
    float *outer;        /* pairs x tiles: each process' loading loading', by moment_index */
    float *outer_by_row; /* its transpose */
    Sparse pattern;      /* pairs x tiles: where outer can differ from 0 */
    double *product;     /* (BATCH * (lags + 1)) x pairs */
    double *curvature64, *outer64;
    double *change; /* the right-hand side, then the draw */
    Lanes *noise;
    DfmTile *views;
    Lanes *reach; /* 2 x tiles: the loadings on a direction, squared and not */
    Sparse row;   /* the pattern of either */
    float *edge;  /* root and u of each cell beyond an edge, while they are set aside */
};

/*
 * Leaves the Cholesky factor L of the span's precision in the work's `band`, L^-1 times the
 * right-hand side in `change`, and current `views`. False if it is not positive definite.
 */
bool dfm_factor_law(DfmState *state, Span span);

/* The same for the multiples, one for each month, of one direction. No factor may be restrained. */
bool dfm_factor_law_along(DfmState *state, const double *direction);

#endif
