/* The updates that make up a sweep. Each is reversible with respect to the posterior; none
 * allocates. */
#ifndef RAGGED_MODELS_DFM_BLOCKS_H
#define RAGGED_MODELS_DFM_BLOCKS_H

#include "gauss/impute.h"
#include "models/dfm/state.h"

typedef enum {
    PACE_EXACT,
    PACE_TUNING, /* step sizes and sign moves learn: for warm-up */
    PACE_HASTY   /* and rough paths are accepted too: not exact, but fast far from equilibrium */
} DfmPace;

/*
 * With an overrelaxation r, a Gaussian block lands on the far side of its mean, at a correlation of
 * -r with where it was (Adler 1981); 0 gives a fresh draw. That speeds the drift of factors against
 * loadings. It also preserves the size of the errors, which holds their Student-t scales.
 */
static const double LOADING_OVERRELAXATION = 0.9, AR_OVERRELAXATION = 0.9;

/*
 * Volatilities that follow random walks leave it open which of several like series a factor fits
 * most closely. That drifts twice as fast if the factors and the paths both overshoot further.
 */
static inline bool dfm_overshoots(const DfmModel *model)
{
    return model->spec.persistence == 1 && !dfm_has_scales(&model->spec);
}

static inline double dfm_factor_overrelaxation(const DfmModel *model)
{
    return dfm_overshoots(model) ? 0.8 : 0.5;
}

/* ---- blocks.c ---- */

/* As dfm_state_init, with every block's work space. NULL if the constraints contradict. */
DfmState *dfm_state_new(const DfmModel *model, Isa isa, Random random, Error *error);
void dfm_state_free(DfmState *state);

/* ---- factors.c and factor_precision.c ---- */

DfmFactorWork *dfm_factor_work_new(const DfmModel *model, Arena *arena);

/* Draws the factors of `span` jointly. False if their precision is not positive definite. */
bool dfm_draw_factors(DfmState *state, Span span, double overrelaxation);

/* The same for all months, but it leaves the errors stale. */
bool dfm_draw_factors_only(DfmState *state, double overrelaxation);

/* Draws them for all months along one direction, which is much cheaper. */
bool dfm_draw_factors_along(DfmState *state, const double *direction, double overrelaxation);

/*
 * For a move that changes the factors' conditional: the first notes where they stand in it, and
 * the second puts them in the same place in the new one. Each returns the log of the posterior's
 * integral over the factors, less its log density at the old ones, up to a constant; NaN on
 * failure.
 */
double dfm_standardise_factors(DfmState *state);
double dfm_unstandardise_factors(DfmState *state);

/* The log density of the last draw of all months under its conditional, up to a constant. */
double dfm_factor_draw_density(const DfmState *state);

/* ---- loadings.c ---- */

static inline int dfm_moment_count(const DfmModel *model)
{
    return moment_index(model->factors + 1, 0);
}

/* Fills state->loading_moments, which dfm_loading_fit and dfm_draw_loadings read. */
void dfm_measure_loadings(DfmState *state);
void dfm_loading_fit(const DfmState *state, int process, DfmLoadingFit *fit);

/* Whether a factor explains a good part of its anchor, by the moments. */
bool dfm_follows_anchor(const DfmState *state, int factor);

/*
 * The law of the change in a process' free loadings: L, where L L' is its precision, and L' times
 * its mean; laid out as in gauss/small.h. False if rounding has left no such L.
 */
bool dfm_loading_law(const DfmState *state, int process, const DfmLoadingFit *fit, double *factor,
                     double *center);

/* Draws every free loading, and keeps the moments current but not the errors. */
void dfm_draw_loadings(DfmState *state, double overrelaxation);

/* Measures and draws the loadings of one tile, and leaves its errors current. */
void dfm_redraw_tile_loadings(DfmState *state, int tile, double overrelaxation);

/* What negating a factor's free loadings would add to their log prior. */
double dfm_negated_log_prior(const DfmState *state, int factor);

/* ---- moves/ridge.c ---- */

/* Shears and rescales the factors against the loadings. Needs current moments, and spoils them.
 * With `may_swap` it then tries to reflect them and to exchange two, and is valid but not
 * reversible. */
void dfm_move_along_ridges(DfmState *state, bool may_swap, DfmPace pace);

/* ---- moves/signs.c ---- */

/* These moves are for a random walk's volatility. Under any other the ridge moves reflect. */
static inline bool dfm_flips_on_lattice(const DfmModel *model)
{
    return model->spec.persistence == 1;
}

DfmSignWork *dfm_sign_work_new(const DfmModel *model, Arena *arena);

/* For warm-up; needs current moments. Choosing indicators anew forgets what was learned. */
void dfm_learn_flips(DfmState *state, bool choose_indicators);

/* Now and then tries to negate a factor that may flip. A try costs about as much as a sweep. */
void dfm_flip_signs(DfmState *state, DfmPace pace);

/* ---- autoregressions.c ---- */

void dfm_draw_autoregressions(DfmState *state, int tile, double overrelaxation);

/* ---- volatilities.c ---- */

/* Given h_0, sigma2 and the scales. */
void dfm_move_volatilities(DfmState *state, int tile, Span span, DfmPace pace);

/*
 * For the plain sampler only. The mixture's right tail is heavier than that of log chi-squared, so
 * at a shock of 100 standard deviations it puts h about 4 too low.
 */
void dfm_draw_volatilities_by_mixture(DfmState *state, int tile);

/*
 * Moves whole paths together with h_0 and sigma2, and with Student-t scales integrated out. So
 * dfm_draw_tails must follow at once; the pair is reversible.
 */
void dfm_move_volatility_laws(DfmState *state, int tile, bool hold_sigma2, DfmPace pace);

/* Given the paths. */
void dfm_draw_sigma2(DfmState *state, int tile);
void dfm_draw_h0(DfmState *state, int tile);

/*
 * When h_0 rises by d, or else the whole path falls by d, the log density of the path gains
 * (pull d - weight d^2 / 2) / sigma2.
 */
void dfm_h0_pull(const DfmState *state, int tile, Lanes *pull);
double dfm_h0_weight(const DfmModel *model);

/* The offset times the sum of a process' exp(-h); and that of each in a tile. */
double dfm_offset_sum(const DfmState *state, int process);
Lanes dfm_offset_sums(const DfmState *state, int tile);

/* Each process' log density in its tied cells, with h integrated out; up to a constant. */
void dfm_volatility_evidence(const DfmState *state, int tile, Lanes *log_density);

/* ---- scales.c ---- */

/* The scales of Student-t errors and shocks, or the outliers; with `chance_too` (not reversible)
 * then their chance. */
void dfm_draw_tails(DfmState *state, int tile, bool chance_too);

/* Every month's, from its inverse gamma conditional. */
void dfm_draw_shared_scale(DfmState *state);

/* ---- moves/scale_level.c ---- */

/* Trades the shared scale's level against that of every h. It knows of no restraints. */
void dfm_move_scale_level(DfmState *state);

/* ---- trends.c ---- */

DfmTrendWork *dfm_trend_work_new(const DfmModel *model, Error *error);
void dfm_trend_work_free(DfmTrendWork *work);

/* Adds change[t] to drifting mean number `trend`; the tied cells keep their y. */
void dfm_shift_trend(DfmState *state, int trend, const double *change);

/* Draws each drifting mean with its variance. False if a precision is not positive definite. */
bool dfm_draw_trends(DfmState *state);

/* ---- missing.c ---- */

/* The log density's slope in one error, and minus its second derivatives with those 0, 1, ...
 * later. */
typedef struct {
    double gradient, curvature[MAX_LAGS + 1];
} DfmErrorFit;

DfmErrorFit dfm_error_fit(const DfmState *state, int series, int month);

DfmMissingWork *dfm_missing_work_new(const DfmModel *model, Error *error);
void dfm_missing_work_free(DfmMissingWork *work);

/* K and K mu of the missing cells given all else. The state owns them. */
const Precision *dfm_missing_precision(DfmState *state);

/* Draws every missing cell in one step. False if their precision is not positive definite. */
bool dfm_draw_missing(DfmState *state);

/* ---- moves/latent.c ---- */

/* Draws each latent series' loadings and level of volatility, given its standardised errors. */
void dfm_move_latent_series(DfmState *state);

/* ---- moves/gaps.c ---- */

/* Moves the log-volatility and the errors of each long gap together, and then its outlier. */
void dfm_move_gaps(DfmState *state);

#endif
