#include "models/dfm/modes/eras.h"

#include "gauss/small.h"
#include "models/dfm/start.h"
#include "models/dfm/sweep.h"

#include <math.h>
#include <stdlib.h>

enum { ERAS = 3, EVERY_SERIES = -1 };

static void redraw_loadings(DfmState *state)
{
    dfm_measure_loadings(state);
    dfm_draw_loadings(state, 0);
    dfm_refresh_errors(state, dfm_all_months(state->model));
}

static void hasten_volatilities(DfmState *state)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_move_volatilities(state, tile, dfm_all_months(state->model), PACE_HASTY);
}

/* Fits a series' loadings to one era alone, and its volatility to them. */
static void fit_to_era(DfmState *state, int series, int era)
{
    const DfmModel *model = state->model;
    const float ignored = 0.02F;
    for (int i = 0; i < model->series; i++)
        for (int t = 0; (series == EVERY_SERIES || i == series) && t < model->months; t++)
            CELL(state, root, i, t) *= t * ERAS / model->months == era ? 1 : ignored;
    redraw_loadings(state);
    dfm_refresh_roots(state, dfm_all_months(model));
    dfm_cover_innovations(state);
    for (int i = 0; i < 3; i++)
        hasten_volatilities(state);
}

/* How far a series' loadings in `other` are from those in `state`, in variances of `other`. */
static double distance(const DfmState *state, const DfmState *other, int series)
{
    const int k = state->model->factors;
    double change[MAX_FACTORS], sum = 0;
    DfmLoadingFit fit;
    dfm_loading_fit(other, series, &fit);
    for (int j = 0; j < k; j++)
        change[j] = other->process[series].loading[j] - state->process[series].loading[j];
    for (int j = 0; j < k; j++)
        sum += change[j] * small_dot(k, fit.curvature + (ptrdiff_t)j * k, change);
    return sum;
}

typedef struct {
    int series, era;
} Suspect;

/* The series that is slowest to come back from an era, with the factors held; -1 if all are quick.
 */
static Suspect find_suspect(const DfmState *state, DfmState *spare)
{
    enum { PUSHES = 4, RETURNS = 12 };
    Suspect suspect = {.series = -1};
    double farthest = 20.0 * state->model->factors; /* two draws from one mode are 2 k apart */
    for (int era = 0; era < ERAS; era++) {
        dfm_state_copy(spare, state);
        for (int i = 0; i < PUSHES; i++)
            fit_to_era(spare, EVERY_SERIES, era);
        for (int i = 0; i < RETURNS; i++) {
            redraw_loadings(spare);
            for (int tile = 0; tile < state->model->tiles; tile++)
                dfm_draw_autoregressions(spare, tile, 0);
            hasten_volatilities(spare);
        }
        for (int i = 0; i < state->model->series; i++) {
            const double far = distance(state, spare, i);
            if (far > farthest) {
                farthest = far;
                suspect = (Suspect){i, era};
            }
        }
    }
    return suspect;
}

/* The mean of a series' h over some sweeps, after `settle` more. */
static bool trace_volatility(DfmState *state, int series, int settle, double *mean)
{
    enum { TRACED = 30 };
    Error unused;
    for (int sweep = -settle; sweep < TRACED; sweep++) {
        if (!dfm_sweep(state, &(DfmSweep){.pace = PACE_TUNING}, &unused))
            return false;
        for (int t = 0; sweep >= 0 && t < state->model->months; t++)
            mean[t] += CELL(state, h, series, t) / (double)TRACED;
    }
    return true;
}

/* The suspect's volatility where it is, and after the whole model has followed it to its era. */
static bool trace_both(const DfmState *state, DfmState *spare, Suspect suspect, double *here,
                       double *there)
{
    enum { PUSHES = 20, SETTLE = 30 };
    Error unused;
    dfm_state_copy(spare, state);
    bool ok = trace_volatility(spare, suspect.series, 0, here);
    for (int i = 0; ok && i < PUSHES; i++) {
        ok = dfm_sweep(spare, &(DfmSweep){.pace = PACE_TUNING}, &unused);
        fit_to_era(spare, suspect.series, suspect.era);
    }
    return ok && trace_volatility(spare, suspect.series, SETTLE, there);
}

/* Two volatility paths are of rival fits if they differ by 1 on average. */
static void describe_rivals(const double *here, const double *there, int series,
                            DfmRivalFits *rivals)
{
    const int months = rivals->months;
    double apart = 0, trend = 0;
    for (int t = 0; t < months; t++) {
        apart += fabs(here[t] - there[t]) / months;
        trend += (here[t] - there[t]) * (t - months / 2.0);
    }
    if (apart < 1)
        return;
    for (int t = 0; t < months; t++) {
        const int side = (here[t] > there[t]) != (trend > 0);
        rivals->high_variance[side * months + t] = fabs(exp(here[t]) - exp(there[t]));
    }
    rivals->sides = 2;
    rivals->series[0] = rivals->series[1] = series;
    rivals->span = (Span){0, months};
    rivals->top_share = 0.2;
    rivals->steepness = 3;
    rivals->cadence = (DfmCadence){.sweep = 25, .series = 1};
}

void dfm_find_eras(const DfmState *state, DfmState *spare, DfmRivalFits *rivals)
{
    const Suspect suspect = find_suspect(state, spare);
    double *here = NEW(double, rivals->months), *there = NEW(double, rivals->months);
    if (suspect.series >= 0 && trace_both(state, spare, suspect, here, there))
        describe_rivals(here, there, suspect.series, rivals);
    free(here);
    free(there);
}
