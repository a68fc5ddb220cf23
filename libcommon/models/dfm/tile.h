/* The passes over one tile of processes that the Gibbs blocks are made of. */
#ifndef RAGGED_MODELS_DFM_TILE_H
#define RAGGED_MODELS_DFM_TILE_H

#include "models/dfm/model.h"

/* Arrays start at month 0 and are zero in their margins. See DfmState for what they hold. */
typedef struct {
    int factors, lags;
    const float *f; /* months x factors */
    const Lanes *x, *tied, *root;
    Lanes *e, *u;
    Lanes loading[MAX_FACTORS];
    Lanes ar[MAX_LAGS];
} DfmTile;

/*
 * The moments of a regression with m regressors z_0 .. z_(m-1) and the response z_m, weighted by
 * root^2: the sum of z_a z_b is at moment_index(a, b), for b <= a <= m and b < m.
 */
static inline int moment_index(int a, int b)
{
    return a * (a + 1) / 2 + b;
}

typedef void DfmTilePass(const DfmTile *tile, Span span);

/* e_t = x_t - tied_t * loading' f_t, then u as below. */
DECLARE_KERNEL(DfmTilePass, dfm_tile_errors);

/* u_t = e_t - sum of ar_l * e_(t-l) */
DECLARE_KERNEL(DfmTilePass, dfm_tile_innovations);

typedef void DfmTileMoments(const DfmTile *tile, Span span, Lanes *moments);

/*
 * Of u on the filtered factors: the regression whose coefficients are the change in the loadings.
 * It works u out afresh, so the errors need not be current.
 */
DECLARE_KERNEL(DfmTileMoments, dfm_tile_loading_moments);

/* Of u on the lagged errors: the regression whose coefficients are the change in the AR terms. */
DECLARE_KERNEL(DfmTileMoments, dfm_tile_ar_moments);

/* What a draw of a tile's loadings needs beside their moments. Entries go by factor. */
typedef struct {
    int factors;
    Lanes weight[MAX_FACTORS]; /* the prior's precision; 0 for a fixed loading */
    Lanes gap[MAX_FACTORS];    /* the prior's mean less the loading */
    Lanes change[MAX_FACTORS]; /* standard normal noise, and afterwards the change drawn */
} DfmTileLoadings;

/*
 * Also moves the moments to the new loadings. Rounding alone can leave a process without a law; it
 * then stays put, which is valid.
 */
typedef void DfmTileDraw(DfmTileLoadings *loadings, float overrelaxation, Lanes *moments);
DECLARE_KERNEL(DfmTileDraw, dfm_tile_draw_loadings);

/*
 * Each process' log density is quadratic in its common part, loading' f. For month t of the span,
 * with r = t - span.from, gives the gradient at gradient[r * stride], and minus the second
 * derivative in months t and t - l at curvature[(l * the span's length + r) * stride].
 */
typedef void DfmTileWeights(const DfmTile *tile, Span span, int stride, Lanes *curvature,
                            Lanes *gradient);
DECLARE_KERNEL(DfmTileWeights, dfm_tile_weights);

#endif
