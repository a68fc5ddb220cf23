#include "models/dfm/modes/shock.h"

#include <math.h>

/* NaN where it is missing. */
static double anchor_value(const DfmModel *model, int factor, int month)
{
    const int anchor = model->data.pattern.anchor[factor];
    return model->cell_at[anchor * model->months + month] < 0
               ? model->data.y[(size_t)month * model->series + anchor]
               : NAN;
}

DfmShockedMonths dfm_find_shocked_months(const DfmModel *model, int factor, Span shock)
{
    const double least_deviations = 4;
    double squares = 0, count = 0;
    for (int t = 0; t < model->months; t++)
        if (!isnan(anchor_value(model, factor, t))) {
            squares += pow(anchor_value(model, factor, t), 2);
            count++;
        }
    DfmShockedMonths shocked = {0};
    for (int t = shock.from; t < shock.to; t++)
        if (fabs(anchor_value(model, factor, t)) >
            least_deviations * sqrt(squares / fmax(count, 1)))
            shocked.month[shocked.count++] = t;
    return shocked;
}

bool dfm_shock_moves_an_anchor(const DfmModel *model, Span shock)
{
    for (int j = 0; j < model->data.pattern.anchors; j++)
        if (dfm_find_shocked_months(model, j, shock).count > 0)
            return true;
    return false;
}

DfmReadingKind dfm_reading_kind(const DfmState *state, const DfmShockedMonths *shocked)
{
    double lead = 0;
    for (int i = 0; i < shocked->count; i++) {
        const double y = anchor_value(state->model, 0, shocked->month[i]);
        const double f = dfm_f(state, shocked->month[i])[0];
        if (f * y <= 0)
            return READING_IDIOSYNCRATIC;
        lead += f * f - (y - f) * (y - f);
    }
    return lead >= 0 ? READING_COMMON : READING_IDIOSYNCRATIC;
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
