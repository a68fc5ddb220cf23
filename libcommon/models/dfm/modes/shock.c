#include "models/dfm/modes/shock.h"

#include "models/dfm/start.h"

#include <math.h>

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

void dfm_restart_shock(DfmState *state, Span shock, DfmShockStart start)
{
    const DfmModel *model = state->model;
    const float rise = 8; /* a standard deviation 55 times the usual */
    for (int i = 0; i < model->processes; i++) {
        const bool bears_it = (i >= model->series) == (start == SHOCK_COMMON);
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

void dfm_tally_shock(DfmShockTally *tally, const DfmState *state, Span shock)
{
    const float *f = dfm_f(state, shock.from);
    tally->sweeps++;
    for (int i = 0; i < (shock.to - shock.from) * state->model->factors; i++) {
        tally->sum[i] += f[i];
        tally->squares[i] += (double)f[i] * f[i];
    }
}

DfmReading dfm_shock_reading(const DfmShockTally *tally, const DfmState *state, Span shock)
{
    const int k = state->model->factors;
    DfmReading reading = {0};
    for (int i = 0; i < (shock.to - shock.from) * k; i++) {
        const double mean = tally->sum[i] / tally->sweeps;
        const double variance = tally->squares[i] / tally->sweeps - mean * mean;
        reading.mean[i] = mean;
        reading.sd[i] =
            variance > 0 && dfm_follows_anchor(state, i % k) ? sqrt(variance) : INFINITY;
    }
    return reading;
}
