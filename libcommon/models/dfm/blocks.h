/* The updates that make up a sweep. Each leaves the posterior invariant; none allocates. */
#ifndef RAGGED_MODELS_DFM_BLOCKS_H
#define RAGGED_MODELS_DFM_BLOCKS_H

#include "models/dfm/state.h"

/* ---- factors.c ---- */

DfmFactorWork *dfm_factor_work_new(const DfmModel *model, Arena *arena);

/* Draws the factors of `span` jointly. False if their precision is not positive definite. */
bool dfm_draw_factors(DfmState *state, Span span);

/* The log determinant of the precision that the last such draw used. */
double dfm_factor_log_determinant(const DfmState *state);

/* ---- loadings.c ---- */

static inline int dfm_moment_count(const DfmModel *model)
{
    return moment_index(model->factors + 1, 0);
}

/* Fills state->loading_moments, which dfm_loading_fit and dfm_draw_loadings read. */
void dfm_measure_loadings(DfmState *state);
void dfm_loading_fit(const DfmState *state, int process, DfmLoadingFit *fit);

/* The precision, prior included, of a row's first `count` loadings; laid out as in gauss/small.h. */
void dfm_loading_precision(const DfmModel *model, const DfmLoadingFit *fit, int count, double *precision);

/* Draws every free loading, and keeps the moments current but not the errors. */
void dfm_draw_loadings(DfmState *state);

/* ---- ridge.c ---- */

/* Shears and rescales the factors against the loadings. Needs current moments, and spoils them. */
void dfm_move_along_ridges(DfmState *state);

/* ---- autoregressions.c ---- */

void dfm_draw_autoregressions(DfmState *state, int tile);

/* ---- volatilities.c ---- */

typedef enum {
    PACE_EXACT,
    PACE_TUNING, /* step sizes learn: for warm-up */
    PACE_HASTY   /* and rough paths are accepted too: not exact, but fast far from equilibrium */
} DfmPace;

void dfm_move_volatilities(DfmState *state, int tile, Span span, DfmPace pace);
void dfm_draw_volatilities_by_mixture(DfmState *state, int tile);

/* h_0 and sigma2_h. */
void dfm_draw_volatility_parameters(DfmState *state, int tile, bool overrelax);

/* The scales of Student-t errors, or the outliers and their chance. */
void dfm_draw_tails(DfmState *state, int tile);

/* ---- missing.c ---- */

DfmMissingWork *dfm_missing_work_new(const DfmModel *model, Error *error);
void dfm_missing_work_free(DfmMissingWork *work);

/* K and K mu of the missing cells given all else. The state owns both. */
const Sparse *dfm_missing_precision(DfmState *state, const double **rhs);

/* Draws every missing cell in one step. False if their precision is not positive definite. */
bool dfm_draw_missing(DfmState *state);

/* ---- gaps.c ---- */

/* Moves the log-volatility and the errors of each long gap together. */
void dfm_move_gaps(DfmState *state);

#endif
