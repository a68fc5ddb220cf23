#include "models/dfm/state.h"

#include <string.h>

static void set_neutral(DfmState *state)
{
    const DfmModel *model = state->model;
    const DfmSpec *spec = &model->spec;
    for (int i = 0; i < model->tiles * LANES; i++) {
        DfmProcess *process = &state->process[i];
        process->sigma2 = i < model->series && model->lone[i]
                              ? LONE_SIGMA2
                              : spec->sigma2_scale / (spec->sigma2_shape + 1);
        process->outlier_probability = spec->outlier_a / (spec->outlier_a + spec->outlier_b);
        process->trend_sigma2 = spec->trend_scale / spec->trend_shape;
        process->step = i < model->processes ? 0.3 : 0;
        for (int t = 0; t < model->months; t++) {
            CELL(state, shrink, i, t) = 1;
            if (model->data.y && i < model->series && model->cell_at[i * model->months + t] < 0)
                CELL(state, x, i, t) = (float)model->data.y[(size_t)t * model->series + i];
        }
    }
    for (int t = 0; t < model->months; t++)
        state->shared[t] = 1;
    for (int i = 0; i < model->processes; i++)
        for (int j = 0; j < model->factors; j++)
            if (!dfm_is_free(model, i, j))
                state->process[i].loading[j] = dfm_loading_prior(model, i)[j].mean;
    dfm_refresh_errors(state, dfm_all_months(model));
    dfm_refresh_roots(state, dfm_all_months(model));
}

void dfm_state_init(DfmState *state, const DfmModel *model, Isa isa, Random random)
{
    Arena *arena = &state->arena;
    state->model = model;
    state->isa = isa;
    state->lane_random = lanes_seed(&random);
    state->random = random;
    state->f = ARENA_NEW(arena, float, (model->months + MARGIN) * model->factors);
    state->f = dfm_f(state, MARGIN);
    state->restraints.factor = ARENA_NEW(arena, DfmFactorRestraint, model->months * model->factors);
    state->process = ARENA_NEW(arena, DfmProcess, model->tiles * LANES);
    state->missing = ARENA_NEW(arena, double, model->data.cells);
    state->surprise = ARENA_NEW(arena, double, model->data.cells);
    state->cell_work = ARENA_NEW(arena, double, 2 * model->data.cells);
    state->shared = ARENA_NEW(arena, float, model->months);
    state->trend = ARENA_NEW(arena, double, model->data.trends * model->months);
    Lanes **arrays[] = {&state->x, &state->h, &state->shrink, &state->e, &state->u, &state->root};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = dfm_cells_new(model, arena);
    set_neutral(state);
}

/* The arrays of cells, in the order declared. The rest follow from the first three. */
enum { PRIMARY_ARRAYS = 3 };

static Lanes *array_of(const DfmState *state, int index)
{
    return (Lanes *[DFM_ARRAYS]){
        state->x, state->h, state->shrink, state->e, state->u, state->root}[index];
}

DfmPart dfm_state_part(const DfmState *state, int index)
{
    const DfmModel *model = state->model;
    const size_t months = (size_t)model->months;
    const DfmPart parts[DFM_PARTS - DFM_ARRAYS] = {
        {state->f, months * (size_t)model->factors * sizeof *state->f},
        {state->process, (size_t)model->processes * sizeof *state->process},
        {(void *)state->flips, sizeof state->flips},
        {state->missing, (size_t)model->data.cells * sizeof *state->missing},
        {state->surprise, (size_t)model->data.cells * sizeof *state->surprise},
        {state->shared, months * sizeof *state->shared},
        {state->trend, months * (size_t)model->data.trends * sizeof *state->trend},
    };
    if (index >= DFM_ARRAYS)
        return parts[index - DFM_ARRAYS];
    return (DfmPart){array_of(state, index), dfm_cells_length(model) * sizeof(Lanes)};
}

void dfm_state_copy(DfmState *state, const DfmState *source)
{
    for (int i = 0; i < DFM_PARTS; i++) {
        const DfmPart part = dfm_state_part(source, i);
        memcpy(dfm_state_part(state, i).start, part.start, part.bytes);
    }
}

void dfm_copy_process(DfmState *state, int process, const DfmState *source, int from)
{
    DfmProcess *own = &state->process[process];
    const DfmProcess *other = &source->process[from];
    memcpy(own->ar, other->ar, sizeof own->ar);
    own->sigma2 = other->sigma2;
    own->step = other->step;
    own->usual_sigma2 = other->usual_sigma2;
    for (int i = 0; i < PRIMARY_ARRAYS; i++) {
        Lanes *copy = dfm_tile_of(state->model, array_of(state, i), process / LANES);
        const Lanes *original = dfm_tile_of(source->model, array_of(source, i), from / LANES);
        for (int t = -1; t < state->model->months; t++)
            copy[t].lane[process % LANES] = original[t].lane[from % LANES];
    }
}

void dfm_view_tile(const DfmState *state, int tile, DfmTile *view)
{
    const DfmModel *model = state->model;
    view->factors = model->factors;
    view->lags = model->lags;
    view->f = state->f;
    view->x = TILE(state, x, tile);
    view->tied = dfm_tile_of(model, model->tied, tile);
    view->root = TILE(state, root, tile);
    view->e = TILE(state, e, tile);
    view->u = TILE(state, u, tile);
    for (int lane = 0; lane < LANES; lane++) {
        const DfmProcess *process = &state->process[tile * LANES + lane];
        for (int j = 0; j < model->factors; j++)
            view->loading[j].lane[lane] = (float)process->loading[j];
        for (int l = 0; l < model->lags; l++)
            view->ar[l].lane[lane] = (float)process->ar[l];
    }
}

void dfm_refresh_tile(DfmState *state, int tile, Span span)
{
    DfmTile view;
    dfm_view_tile(state, tile, &view);
    KERNEL_FOR(state->isa, dfm_tile_errors)(&view, dfm_reach(state->model, span));
}

void dfm_refresh_errors(DfmState *state, Span span)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_refresh_tile(state, tile, span);
}

void dfm_refresh_roots(DfmState *state, Span span)
{
    for (int tile = 0; tile < state->model->tiles; tile++) {
        const Lanes *h = TILE(state, h, tile), *shrink = TILE(state, shrink, tile);
        Lanes *root = TILE(state, root, tile);
        KERNEL_FOR(state->isa, lanes_exp)
        (h + span.from, -0.5F, span.to - span.from, root + span.from);
        for (int t = span.from; t < span.to; t++)
            for (int lane = 0; lane < LANES; lane++)
                root[t].lane[lane] *= shrink[t].lane[lane];
    }
}

double dfm_common_part(const DfmState *state, int process, int month)
{
    const float *f = dfm_f(state, month);
    double sum = 0;
    for (int j = 0; j < state->model->factors; j++)
        sum += state->process[process].loading[j] * f[j];
    return sum;
}

double dfm_drifting_mean(const DfmState *state, int series, int month)
{
    const DfmData *data = &state->model->data;
    for (int d = 0; d < data->trends; d++)
        if (data->trend_series[d] == series)
            return state->trend[d * data->months + month];
    return 0;
}

void dfm_set_error(DfmState *state, int series, int month, double error)
{
    CELL(state, e, series, month) = CELL(state, x, series, month) = (float)error;
    if (CELL(state, model->tied, series, month) == 0)
        return;
    const double common = dfm_common_part(state, series, month);
    CELL(state, x, series, month) = (float)(error + common);
    const int cell = state->model->cell_at[series * state->model->months + month];
    if (cell >= 0)
        state->missing[cell] =
            CELL(state, e, series, month) + common + dfm_drifting_mean(state, series, month);
}

void dfm_refresh_innovations(DfmState *state, int process, Span span)
{
    const Span reach = dfm_reach(state->model, span);
    const Lanes *e = TILE(state, e, process / LANES);
    Lanes *u = TILE(state, u, process / LANES);
    const int lane = process % LANES;
    for (int t = reach.from; t < reach.to; t++) {
        double innovation = e[t].lane[lane];
        for (int l = 0; l < state->model->lags; l++)
            innovation -= state->process[process].ar[l] * e[t - 1 - l].lane[lane];
        u[t].lane[lane] = (float)innovation;
    }
}

void dfm_rebuild_edge(DfmState *state, int series)
{
    const DfmModel *model = state->model;
    for (int t = model->edge[series]; t < model->months; t++) {
        double error = CELL(state, u, series, t);
        for (int l = 0; l < model->spec.error_lags; l++)
            error += state->process[series].ar[l] * CELL(state, e, series, t - 1 - l);
        dfm_set_error(state, series, t, error);
    }
}

double dfm_missing_value(const DfmState *state, int cell)
{
    const int series = state->model->data.cell_series[cell];
    const int month = state->model->data.cell_time[cell];
    if (CELL(state, model->tied, series, month) != 0)
        return state->missing[cell];
    return CELL(state, x, series, month) + dfm_common_part(state, series, month) +
           dfm_drifting_mean(state, series, month);
}

void dfm_set_missing(DfmState *state, const double *values)
{
    const DfmData *data = &state->model->data;
    for (int c = 0; c < data->cells; c++) {
        const int series = data->cell_series[c], month = data->cell_time[c];
        dfm_set_error(state, series, month,
                      values[c] - dfm_common_part(state, series, month) -
                          dfm_drifting_mean(state, series, month));
        state->missing[c] = values[c]; /* unrounded, so that hard constraints hold */
    }
    for (int c = 0; c < data->cells; c++) {
        const int month = data->cell_time[c];
        dfm_refresh_innovations(state, data->cell_series[c], (Span){month, month + 1});
    }
}
