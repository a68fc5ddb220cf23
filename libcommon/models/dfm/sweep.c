#include "models/dfm/sweep.h"

#include "models/dfm/mass.h"

#include <time.h>

const char *dfm_step_name(DfmStep step)
{
    static const char *const names[STEP_COUNT] = {"factors",       "loadings",     "ridge moves",
                                                  "AR terms",      "volatilities", "gap moves",
                                                  "missing cells", "sign moves"};
    return names[step];
}

typedef struct {
    double *seconds, last;
} Stopwatch;

/* Charges the time since the last call to `step`; STEP_COUNT only starts the watch. */
static void lap(Stopwatch *watch, DfmStep step)
{
    if (!watch->seconds)
        return;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (step != STEP_COUNT)
        watch->seconds[step] += now - watch->last;
    watch->last = now;
}

/* Given the factors and loadings the tiles are independent, so each is finished while in cache. */
static void sweep_tile(DfmState *state, int tile, const DfmSweep *how, Stopwatch *watch)
{
    const Span all = dfm_all_months(state->model);
    dfm_refresh_tile(state, tile, all);
    lap(watch, STEP_LOADINGS);
    dfm_draw_autoregressions(state, tile);
    lap(watch, STEP_AUTOREGRESSIONS);
    if (how->plain)
        dfm_draw_volatilities_by_mixture(state, tile);
    else
        dfm_move_volatilities(state, tile, all, how->pace);
    if (!how->hold_sigma2)
        dfm_draw_sigma2(state, tile, !how->plain);
    if (!how->hold_sigma2 && !how->plain)
        dfm_roughen_volatilities(state, tile);
    dfm_draw_h0(state, tile);
    dfm_draw_tails(state, tile, true);
    lap(watch, STEP_VOLATILITIES);
}

static bool lost_precision(const char *whose, Error *error)
{
    return FAIL(error,
                "the precision of the %s is not positive definite; drop series that repeat others "
                "exactly, raise dfm.offset or set dfm.restriction to \"stationary\"",
                whose);
}

bool dfm_sweep(DfmState *state, const DfmSweep *how, Error *error)
{
    Stopwatch watch = {.seconds = how->seconds};
    lap(&watch, STEP_COUNT);
    const bool overrelax = !how->plain && how->pace != PACE_HASTY;
    if (!dfm_draw_factors(state, dfm_all_months(state->model),
                          overrelax ? FACTOR_OVERRELAXATION : 0))
        return lost_precision("factors", error);
    lap(&watch, STEP_FACTORS);
    dfm_measure_loadings(state);
    if (how->log_mass)
        *how->log_mass = dfm_log_mass(state);
    dfm_draw_loadings(state, overrelax ? LOADING_OVERRELAXATION : 0);
    if (!how->plain && how->pace != PACE_EXACT)
        dfm_learn_flips(state, how->pace == PACE_HASTY);
    lap(&watch, STEP_LOADINGS);
    if (!how->plain)
        dfm_move_along_ridges(state, true);
    lap(&watch, STEP_RIDGES);
    for (int tile = 0; tile < state->model->tiles; tile++)
        sweep_tile(state, tile, how, &watch);
    dfm_move_gaps(state);
    lap(&watch, STEP_GAPS);
    if (!dfm_draw_missing(state))
        return lost_precision("missing cells", error);
    lap(&watch, STEP_MISSING);
    if (!how->plain && how->pace != PACE_HASTY)
        dfm_flip_signs(state, how->pace);
    lap(&watch, STEP_SIGNS);
    return true;
}

typedef enum {
    FACTORS,
    LOADINGS,
    RIDGES,
    AR_TERMS,
    PATHS,
    ROUGHNESS,
    SIGMA2,
    TAILS,
    MISSING,
    SIGNS,
    STAGES
} Stage;

static bool run_stage(DfmState *state, Stage stage)
{
    const Span all = dfm_all_months(state->model);
    if (stage == FACTORS)
        return dfm_draw_factors(state, all, FACTOR_OVERRELAXATION);
    if (stage == MISSING)
        return dfm_draw_missing(state);
    if (stage == SIGNS)
        dfm_flip_signs(state, PACE_EXACT);
    if (stage == LOADINGS || stage == RIDGES)
        dfm_measure_loadings(state);
    if (stage == LOADINGS)
        dfm_draw_loadings(state, LOADING_OVERRELAXATION);
    if (stage == RIDGES)
        dfm_move_along_ridges(state, false);
    for (int tile = 0; tile < state->model->tiles; tile++) {
        if (stage == LOADINGS || stage == RIDGES)
            dfm_refresh_tile(state, tile, all);
        if (stage == AR_TERMS)
            dfm_draw_autoregressions(state, tile);
        if (stage == PATHS)
            dfm_move_volatilities(state, tile, all, PACE_EXACT);
        if (stage == ROUGHNESS)
            dfm_roughen_volatilities(state, tile);
        if (stage == SIGMA2)
            dfm_draw_sigma2(state, tile, true);
        if (stage == TAILS)
            dfm_draw_tails(state, tile, false);
    }
    return true;
}

bool dfm_reversible_sweep(DfmState *state, bool backwards)
{
    for (int i = 0; i < STAGES; i++)
        if (!run_stage(state, backwards ? STAGES - 1 - i : i))
            return false;
    return true;
}
