#include "models/dfm/shock_start.h"

#include "models/dfm/start.h"
#include "models/dfm/sweep.h"

#include <math.h>

/*
 * Loadings and sigma2 that have fitted another reading pull a chain back to it for long. A shared
 * scale takes the shock over within a few sweeps, wherever it was laid.
 */
enum { SETTLING_SWEEPS = 40, SHARED_SCALE_SWEEPS = 15, HELD_SWEEPS = 200 };

const char *const DFM_READING_NAMES[] = {"common", "idiosyncratic", "weighed", NULL};

Span dfm_find_shock(const DfmModel *model)
{
    enum { BEFORE = 2 };
    int peak = 0;
    double largest = 0;
    for (int t = 0; t < model->months; t++) {
        double squares = 0;
        for (int i = 0; i < model->series; i++)
            if (model->cell_at[i * model->months + t] < 0)
                squares += pow(model->data.y[(size_t)t * model->series + i], 2);
        if (squares > largest) {
            largest = squares;
            peak = t;
        }
    }
    const int from = peak > BEFORE ? peak - BEFORE : 0;
    return (Span){from, from + MOST_SHOCK_MONTHS < model->months ? from + MOST_SHOCK_MONTHS
                                                                 : model->months};
}

/* A process' mean log-volatility well before the shock, or over the sample if that has no such
 * part. */
static float calm_level(const DfmState *state, int process, Span shock)
{
    enum { CLEAR = 12, MONTHS = 24 };
    const Span calm = shock.from >= CLEAR + MONTHS
                          ? (Span){shock.from - CLEAR - MONTHS, shock.from - CLEAR}
                          : dfm_all_months(state->model);
    float sum = 0;
    for (int t = calm.from; t < calm.to; t++)
        sum += CELL(state, h, process, t);
    return sum / (float)(calm.to - calm.from);
}

static void lay_shock(DfmState *state, Span shock, DfmReadingKind kind)
{
    const DfmModel *model = state->model;
    const float rise = 8; /* a standard deviation 55 times the usual */
    for (int i = 0; i < model->processes; i++) {
        const bool bears_it = (i >= model->series) == (kind == READING_COMMON);
        const float level = calm_level(state, i, shock) + (bears_it ? rise : 0);
        for (int t = shock.from; t < shock.to; t++) {
            CELL(state, h, i, t) = level;
            CELL(state, shrink, i, t) = 1;
        }
    }
    for (int t = shock.from; t < shock.to; t++)
        state->shared[t] = 1;
    dfm_refresh_roots(state, shock);
    (void)dfm_draw_factors(state, shock, 0); /* a failure shows again in the next sweep */
    dfm_cover_innovations(state);
}

/* With its errors this small, factor 1 has to follow it. */
static void hold_first_anchor(DfmState *state, Span shock)
{
    const int anchor = state->model->data.pattern.anchor[0];
    const float level = calm_level(state, anchor, shock);
    for (int t = shock.from; t < shock.to; t++) {
        CELL(state, h, anchor, t) = level;
        CELL(state, shrink, anchor, t) = state->shared[t];
    }
    dfm_refresh_roots(state, shock);
}

bool dfm_start_shock(DfmState *state, Span shock, DfmReadingKind kind, bool held, Error *error)
{
    lay_shock(state, shock, kind);
    const int settling = state->model->spec.shared_scale ? SHARED_SCALE_SWEEPS : SETTLING_SWEEPS;
    for (int sweep = 0; sweep < (held ? HELD_SWEEPS : settling); sweep++) {
        if (held)
            hold_first_anchor(state, shock);
        if (!dfm_sweep(state, &(DfmSweep){.pace = PACE_HASTY}, error))
            return false;
    }
    return true;
}
