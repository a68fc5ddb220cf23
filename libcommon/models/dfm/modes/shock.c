#include "models/dfm/modes/shock.h"

#include "models/dfm/start.h"

#include <math.h>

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

/* NaN where it is missing. */
static double first_anchor(const DfmModel *model, int month)
{
    const int anchor = model->data.pattern.anchor[0];
    return model->cell_at[anchor * model->months + month] < 0
               ? model->data.y[(size_t)month * model->series + anchor]
               : NAN;
}

DfmShockedMonths dfm_find_shocked_months(const DfmModel *model, Span shock)
{
    const double least_deviations = 4;
    double squares = 0, count = 0;
    for (int t = 0; t < model->months; t++)
        if (!isnan(first_anchor(model, t))) {
            squares += pow(first_anchor(model, t), 2);
            count++;
        }
    DfmShockedMonths shocked = {0};
    for (int t = shock.from; t < shock.to; t++)
        if (fabs(first_anchor(model, t)) > least_deviations * sqrt(squares / fmax(count, 1)))
            shocked.month[shocked.count++] = t;
    return shocked;
}

DfmReadingKind dfm_reading_kind(const DfmState *state, const DfmShockedMonths *shocked)
{
    double lead = 0;
    for (int i = 0; i < shocked->count; i++) {
        const double y = first_anchor(state->model, shocked->month[i]);
        const double f = dfm_f(state, shocked->month[i])[0];
        if (f * y <= 0)
            return READING_IDIOSYNCRATIC;
        lead += f * f - (y - f) * (y - f);
    }
    return lead >= 0 ? READING_COMMON : READING_IDIOSYNCRATIC;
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

void dfm_restart_shock(DfmState *state, Span shock, DfmReadingKind kind)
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

static int latest_month(const DfmModel *model)
{
    for (int t = model->months - 1; t > 0; t--)
        for (int i = 0; i < model->series; i++)
            if (model->cell_at[i * model->months + t] < 0)
                return t;
    return 0;
}

void dfm_tally_shock(DfmShockTally *tally, const DfmState *state, Span shock)
{
    const float *f = dfm_f(state, shock.from);
    const float *latest = dfm_f(state, latest_month(state->model));
    tally->sweeps++;
    for (int j = 0; j < state->model->factors; j++)
        tally->latest[j] += latest[j];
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
