#include "models/dfm/sweep.h"

#include <time.h>

const char *dfm_step_name(DfmStep step)
{
    static const char *const names[STEP_COUNT] = {
        "factors", "loadings", "ridge moves", "AR terms", "volatilities", "gap moves", "missing cells"};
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
        dfm_draw_volatility_parameters(state, tile, !how->plain);
    dfm_draw_tails(state, tile);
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
    if (!dfm_draw_factors(state, dfm_all_months(state->model)))
        return lost_precision("factors", error);
    lap(&watch, STEP_FACTORS);
    dfm_measure_loadings(state);
    dfm_draw_loadings(state);
    lap(&watch, STEP_LOADINGS);
    if (!how->plain)
        dfm_move_along_ridges(state);
    lap(&watch, STEP_RIDGES);
    for (int tile = 0; tile < state->model->tiles; tile++)
        sweep_tile(state, tile, how, &watch);
    dfm_move_gaps(state);
    lap(&watch, STEP_GAPS);
    if (!dfm_draw_missing(state))
        return lost_precision("missing cells", error);
    lap(&watch, STEP_MISSING);
    return true;
}
