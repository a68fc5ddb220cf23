#include "models/dfm/model.h"

#include <stdlib.h>

DfmSpec dfm_default_spec(void)
{
    return (DfmSpec){
        .factors = 8,
        .error_lags = 2,
        .factor_lags = 2,
        .region = AR_BELOW_ONE,
        .errors = DFM_GAUSSIAN,
        .loading = {0, 1},
        .psi = {0, 0.01},
        .phi = {0, 0.01},
        .h0 = {0, 0.01},
        .sigma2_shape = 3,
        .sigma2_scale = 1,
        .offset = 1e-4,
        .persistence = 1,
        .degrees = 5,
        .shock_degrees = 4,
        .shared_degrees = 4,
        .trend_shape = 2,
        .trend_scale = 1e-4,
        .outlier_a = 2.5,
        .outlier_b = 117.5,
    };
}

Lanes *dfm_cells_new(const DfmModel *model, Arena *arena)
{
    return ARENA_NEW(arena, Lanes, dfm_cells_length(model));
}

static void index_cells(DfmModel *model)
{
    const DfmData *data = &model->data;
    const int size = model->series * model->months;
    model->cell_at = ARENA_NEW(&model->arena, int, size);
    for (int i = 0; i < size; i++)
        model->cell_at[i] = -1;
    for (int c = 0; c < data->cells; c++)
        model->cell_at[data->cell_series[c] * model->months + data->cell_time[c]] = c;
}

static void tie_cells(DfmModel *model, bool loose_cells)
{
    const DfmData *data = &model->data;
    model->tied = dfm_cells_new(model, &model->arena);
    for (int i = 0; i < model->processes; i++)
        for (int t = 0; t < model->months; t++)
            *dfm_cell(model, model->tied, i, t) = 1;
    if (!loose_cells)
        return;
    for (int c = 0; c < data->cells; c++)
        *dfm_cell(model, model->tied, data->cell_series[c], data->cell_time[c]) = 0;
    const Sparse *rows = data->constraints ? &data->constraints->rows : NULL;
    for (int entry = 0; rows && entry < sparse_entries(rows); entry++) {
        const int c = rows->indices[entry];
        *dfm_cell(model, model->tied, data->cell_series[c], data->cell_time[c]) = 1;
    }
}

static void find_gaps(DfmModel *model)
{
    model->gaps = ARENA_NEW(&model->arena, DfmGap, model->data.cells);
    model->edge = ARENA_NEW(&model->arena, int, model->processes);
    for (int i = 0; i < model->processes; i++)
        model->edge[i] = model->months;
    for (int i = 0; i < model->series; i++)
        for (int t = 0; t < model->months; t++) {
            const int from = t;
            while (t < model->months && *dfm_cell(model, model->tied, i, t) == 0)
                t++;
            if (t > from)
                model->gaps[model->gap_count++] = (DfmGap){i, {from, t}};
            if (t == model->months)
                model->edge[i] = from;
        }
}

static void find_latent_series(DfmModel *model)
{
    const DfmData *data = &model->data;
    model->latent = ARENA_NEW(&model->arena, bool, model->series);
    model->exact = ARENA_NEW(&model->arena, bool, data->cells);
    const Sparse *rows = data->constraints ? &data->constraints->rows : &(Sparse){0};
    for (int r = 0; r < rows->lines; r++)
        for (int entry = rows->indptr[r]; entry < rows->indptr[r + 1]; entry++) {
            model->latent[data->cell_series[rows->indices[entry]]] = true;
            model->exact[rows->indices[entry]] |= data->constraints->variance[r] == 0;
        }
    for (int i = 0; i < model->series; i++) {
        int exact = 0;
        for (int t = 0; t < model->months; t++) {
            const int cell = model->cell_at[i * model->months + t];
            model->latent[i] &= cell >= 0;
            exact += cell >= 0 && model->exact[cell];
        }
        model->latent[i] &= 2 * exact < model->months;
    }
}

static int first_linked(int *linked, int cell)
{
    while (linked[cell] != cell)
        cell = linked[cell] = linked[linked[cell]];
    return cell;
}

static void link_cells(DfmModel *model)
{
    const Constraints *constraints = model->data.constraints;
    int *linked = model->linked = ARENA_NEW(&model->arena, int, model->data.cells);
    for (int c = 0; c < model->data.cells; c++)
        linked[c] = c;
    const Sparse *rows = constraints ? &constraints->rows : &(Sparse){0};
    for (int r = 0; r < rows->lines; r++)
        for (int k = rows->indptr[r] + 1; constraints->variance[r] == 0 && k < rows->indptr[r + 1];
             k++) {
            const int a = first_linked(linked, rows->indices[k - 1]);
            const int b = first_linked(linked, rows->indices[k]);
            linked[a > b ? a : b] = a > b ? b : a;
        }
    for (int c = 0; c < model->data.cells; c++)
        linked[c] = first_linked(linked, c);
}

static void find_lone_anchors(DfmModel *model)
{
    const LoadingPattern *pattern = &model->data.pattern;
    model->lone = ARENA_NEW(&model->arena, bool, model->processes);
    for (int j = 0; pattern->loads && j < pattern->anchors; j++) {
        bool lone = true;
        for (int i = 0; i < model->series; i++)
            lone &= !dfm_is_free(model, i, j);
        model->lone[pattern->anchor[j]] = lone;
    }
}

/* A lone anchor has none. Its h cannot rise, so the shared scale would have to meet its floor. */
static void spread_floors(DfmModel *model)
{
    model->floor = dfm_cells_new(model, &model->arena);
    for (int i = 0; i < model->series; i++)
        for (int t = 0; t < model->months; t++)
            if (model->cell_at[i * model->months + t] < 0 && !model->lone[i])
                *dfm_cell(model, model->floor, i, t) = (float)model->data.floor[i].whole;
}

DfmModel *dfm_model_new(const DfmSpec *spec, const DfmData *data, bool loose_cells)
{
    DfmModel *model = NEW(DfmModel, 1);
    model->spec = *spec;
    model->data = *data;
    model->months = data->months;
    model->series = data->series;
    model->factors = spec->factors;
    model->processes = data->series + spec->factors;
    model->tiles = (model->processes + LANES - 1) / LANES;
    model->lags = spec->error_lags > spec->factor_lags ? spec->error_lags : spec->factor_lags;

    model->loading_prior =
        ARENA_NEW(&model->arena, LoadingPrior, model->processes * model->factors);
    loading_prior_fill(spec, &data->pattern, data->series, model->loading_prior);
    index_cells(model);
    tie_cells(model, loose_cells);
    find_gaps(model);
    link_cells(model);
    find_latent_series(model);
    find_lone_anchors(model);
    if (data->floor)
        spread_floors(model);
    return model;
}

void dfm_model_free(DfmModel *model)
{
    if (!model)
        return;
    arena_free(&model->arena);
    free(model);
}
