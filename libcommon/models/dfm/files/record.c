#include "models/dfm/files/record.h"

#include "models/dfm/estimates.h"

#include <string.h>

static void fill_f(const DfmState *state, float *out)
{
    memcpy(out, state->f,
           (size_t)state->model->months * (size_t)state->model->factors * sizeof *out);
}

static void fill_loading(const DfmState *state, float *out)
{
    for (int i = 0; i < state->model->series; i++)
        for (int j = 0; j < state->model->factors; j++)
            *out++ = (float)state->process[i].loading[j];
}

static void fill_ar(const DfmState *state, int first, int end, int lags, float *out)
{
    for (int i = first; i < end; i++)
        for (int l = 0; l < lags; l++)
            *out++ = (float)state->process[i].ar[l];
}

static void fill_psi(const DfmState *state, float *out)
{
    fill_ar(state, 0, state->model->series, state->model->spec.error_lags, out);
}

static void fill_phi(const DfmState *state, float *out)
{
    fill_ar(state, state->model->series, state->model->processes, state->model->spec.factor_lags,
            out);
}

static void fill_sigma2(const DfmState *state, float *out)
{
    for (int i = 0; i < state->model->processes; i++)
        out[i] = (float)state->process[i].sigma2;
}

static void fill_level(const DfmState *state, float *out)
{
    const DfmModel *model = state->model;
    for (int tile = 0; tile < model->tiles; tile++) {
        const Lanes *h = TILE(state, h, tile);
        Lanes sum = {0};
        for (int t = 0; t < model->months; t++)
            for (int lane = 0; lane < LANES; lane++)
                sum.lane[lane] += h[t].lane[lane];
        for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++)
            *out++ = sum.lane[lane] / (float)model->months;
    }
}

int dfm_probe_count(const DfmModel *model)
{
    enum { PROBES = 3 };
    return model->months < PROBES ? model->months : PROBES;
}

int dfm_probe_month(const DfmModel *model, int probe)
{
    return (probe + 1) * model->months / dfm_probe_count(model) - 1;
}

static void fill_probes(const DfmState *state, float *out)
{
    for (int probe = 0; probe < dfm_probe_count(state->model); probe++)
        for (int i = 0; i < state->model->processes; i++)
            *out++ = CELL(state, h, i, dfm_probe_month(state->model, probe));
}

static void fill_missing(const DfmState *state, float *out)
{
    const double *estimates = dfm_estimates(state, 0);
    for (int c = 0; c < state->model->data.cells; c++)
        out[c] = (float)estimates[c];
}

static void fill_outlier_probability(const DfmState *state, float *out)
{
    for (int i = 0; i < state->model->series; i++)
        out[i] = (float)state->process[i].outlier_probability;
}

static void fill_shared_scale(const DfmState *state, float *out)
{
    for (int t = 0; t < state->model->months; t++)
        out[t] = 1 / state->shared[t];
}

static void fill_trend(const DfmState *state, float *out)
{
    const DfmData *data = &state->model->data;
    for (int t = 0; t < data->months; t++)
        for (int d = 0; d < data->trends; d++)
            *out++ = (float)state->trend[d * data->months + t];
}

static void fill_trend_sigma2(const DfmState *state, float *out)
{
    const DfmData *data = &state->model->data;
    for (int d = 0; d < data->trends; d++)
        out[d] = (float)state->process[data->trend_series[d]].trend_sigma2;
}

void dfm_unpack(const DfmModel *model, Lanes *cells, float *out)
{
    for (int t = 0; t < model->months; t++)
        for (int i = 0; i < model->processes; i++)
            *out++ = *dfm_cell(model, cells, i, t);
}

static void fill_h(const DfmState *state, float *out)
{
    dfm_unpack(state->model, state->h, out);
}

static void add(DfmRecord *record, const char *name, const char *axes,
                void (*fill)(const DfmState *, float *))
{
    record->quantity[record->count] = (Quantity){name, axes};
    record->fill[record->count++] = fill;
}

DfmRecord dfm_record_plan(const DfmModel *model, bool keep_volatility)
{
    DfmRecord record = {0};
    add(&record, "f", "time,factor", fill_f);
    add(&record, "loading", "series,factor", fill_loading);
    add(&record, "psi", "series,error_lag", fill_psi);
    add(&record, "phi", "factor,factor_lag", fill_phi);
    add(&record, "sigma2_h", "process", fill_sigma2);
    add(&record, "h_level", "process", fill_level);
    add(&record, "h_probe", "probe,process", fill_probes);
    add(&record, "y_missing", "cell", fill_missing);
    if (model->spec.errors == DFM_OUTLIERS)
        add(&record, "outlier_probability", "series", fill_outlier_probability);
    if (model->spec.shared_scale)
        add(&record, "shared_scale", "time", fill_shared_scale);
    if (model->data.trends) {
        add(&record, "trend", "time,drifting", fill_trend);
        add(&record, "sigma2_trend", "drifting", fill_trend_sigma2);
    }
    if (keep_volatility)
        add(&record, "h", "time,process", fill_h);
    return record;
}

void dfm_running_add(const DfmRunning *running, const DfmState *state, int draw)
{
    const DfmModel *model = state->model;
    const float weight = 1 / (float)(draw + 1);
    for (int tile = 0; dfm_has_scales(&model->spec) && tile < model->tiles; tile++) {
        KERNEL_FOR(state->isa, lanes_log)(TILE(state, shrink, tile), model->months, state->scratch);
        KERNEL_FOR(state->isa, lanes_average)
        (state->scratch, model->months, weight, dfm_tile_of(model, running->log_shrink, tile),
         NULL);
    }
    KERNEL_FOR(state->isa, lanes_average)
    (state->h, dfm_cells_length(model), weight, running->mean, running->variance);
}
