#include "models/dfm/update/excerpt.h"

#include <math.h>
#include <stdlib.h>

static void choose_series(DfmExcerpt *excerpt, const bool *chosen, DfmData *data)
{
    const DfmModel *whole = excerpt->whole;
    Arena *arena = &excerpt->arena;
    DfmFloor *floor = ARENA_NEW(arena, DfmFloor, whole->series);
    int *trend_series = ARENA_NEW(arena, int, whole->data.trends);
    excerpt->process = ARENA_NEW(arena, int, whole->processes);
    excerpt->trend = ARENA_NEW(arena, int, whole->data.trends);
    for (int i = 0; i < whole->series; i++) {
        if (chosen && !chosen[i])
            continue;
        for (int d = 0; d < whole->data.trends; d++)
            if (whole->data.trend_series[d] == i) {
                excerpt->trend[data->trends] = d;
                trend_series[data->trends++] = data->series;
            }
        floor[data->series] = whole->data.floor ? whole->data.floor[i] : (DfmFloor){0};
        excerpt->process[data->series++] = i;
    }
    for (int j = 0; j < whole->factors; j++)
        excerpt->process[data->series + j] = whole->series + j;
    data->floor = whole->data.floor ? floor : NULL;
    data->trend_series = trend_series;
}

static int whole_cell(const DfmExcerpt *excerpt, int series, int month)
{
    const DfmModel *whole = excerpt->whole;
    return whole->cell_at[excerpt->process[series] * whole->months + excerpt->first + month];
}

static void choose_cells(DfmExcerpt *excerpt, DfmData *data)
{
    const int most = excerpt->whole->data.cells;
    int *cell_time = ARENA_NEW(&excerpt->arena, int, most);
    int *cell_series = ARENA_NEW(&excerpt->arena, int, most);
    excerpt->cell = ARENA_NEW(&excerpt->arena, int, most);
    for (int i = 0; i < data->series; i++)
        for (int t = excerpt->lead; t < data->months; t++)
            if (whole_cell(excerpt, i, t) >= 0) {
                cell_time[data->cells] = t;
                cell_series[data->cells] = i;
                excerpt->cell[data->cells++] = whole_cell(excerpt, i, t);
            }
    data->cell_time = cell_time;
    data->cell_series = cell_series;
}

static int last_month(const DfmData *data, int row)
{
    const Sparse *rows = &data->constraints->rows;
    int last = -1;
    for (int k = rows->indptr[row]; k < rows->indptr[row + 1]; k++)
        if (rows->data[k] != 0 && data->cell_time[rows->indices[k]] > last)
            last = data->cell_time[rows->indices[k]];
    return last;
}

static void choose_constraints(DfmExcerpt *excerpt, Span redrawn, DfmData *data)
{
    const DfmData *whole = &excerpt->whole->data;
    const Sparse *rows = whole->constraints ? &whole->constraints->rows : &(Sparse){0};
    int *own_cell = NEW(int, whole->cells); /* from 1 */
    for (int c = 0; c < data->cells; c++)
        own_cell[excerpt->cell[c]] = c + 1;
    Constraints *own = &excerpt->constraints;
    *own = (Constraints){.z = NEW(double, rows->lines), .variance = NEW(double, rows->lines)};
    excerpt->row = ARENA_NEW(&excerpt->arena, int, rows->lines);
    Triplets entries = {0};
    int count = 0;
    for (int row = 0; row < rows->lines; row++) {
        const int last = last_month(whole, row);
        if (last < redrawn.from || last >= redrawn.to)
            continue;
        for (int k = rows->indptr[row]; k < rows->indptr[row + 1]; k++)
            if (own_cell[rows->indices[k]])
                triplets_add(&entries, count, own_cell[rows->indices[k]] - 1, rows->data[k]);
        own->z[count] = whole->constraints->z[row];
        own->variance[count] = whole->constraints->variance[row];
        excerpt->row[count++] = row;
    }
    own->rows = triplets_compress(&entries, count, data->cells);
    data->constraints = count ? own : NULL;
    free(own_cell);
}

DfmExcerpt *dfm_excerpt_new(const DfmModel *whole, Span redrawn, const bool *chosen)
{
    DfmExcerpt *excerpt = NEW(DfmExcerpt, 1);
    const int lead = whole->lags > 1 ? whole->lags : 1; /* h has one lag */
    excerpt->whole = whole;
    excerpt->lead = lead < redrawn.from ? lead : redrawn.from;
    excerpt->first = redrawn.from - excerpt->lead;
    DfmData data = {.months = redrawn.to - excerpt->first};
    choose_series(excerpt, chosen, &data);
    choose_cells(excerpt, &data);
    choose_constraints(excerpt, redrawn, &data);
    excerpt->model = dfm_model_new(&whole->spec, &data, true);
    return excerpt;
}

void dfm_excerpt_free(DfmExcerpt *excerpt)
{
    if (!excerpt)
        return;
    dfm_model_free(excerpt->model);
    constraints_free(&excerpt->constraints);
    arena_free(&excerpt->arena);
    free(excerpt);
}

static void load_parameters(const DfmExcerpt *excerpt, HeldDraw at, DfmState *state)
{
    const DfmModel *whole = excerpt->whole;
    const int n = whole->series, k = whole->factors;
    for (int own = 0; own < state->model->processes; own++) {
        DfmProcess *process = &state->process[own];
        const int i = excerpt->process[own];
        const int lags = i < n ? whole->spec.error_lags : whole->spec.factor_lags;
        for (int j = 0; i < n && j < k; j++)
            process->loading[j] = held_array(at, HELD_LOADING)[i * k + j];
        for (int l = 0; l < lags; l++)
            process->ar[l] = i < n ? held_array(at, HELD_PSI)[i * lags + l]
                                   : held_array(at, HELD_PHI)[(i - n) * lags + l];
        process->sigma2 = held_array(at, HELD_SIGMA2)[i];
        if (i < n && held_has(at, HELD_OUTLIER))
            process->outlier_probability = held_array(at, HELD_OUTLIER)[i];
    }
}

/* A cell that the fit did not have starts with no error. */
static void load_series(const DfmExcerpt *excerpt, HeldDraw at, int series, DfmState *state)
{
    const DfmModel *model = state->model, *whole = excerpt->whole;
    const double *data = whole->data.y + (size_t)excerpt->first * whole->series;
    const float *held = held_array(at, HELD_MISSING);
    for (int t = 0; t < model->months; t++) {
        const int cell = whole_cell(excerpt, series, t);
        const double trend = dfm_drifting_mean(state, series, t);
        double y = cell < 0 ? data[t * whole->series + excerpt->process[series]] : held[cell];
        if (isnan(y))
            y = trend + dfm_common_part(state, series, t);
        const bool tied = CELL(state, model->tied, series, t) != 0;
        CELL(state, x, series, t) =
            (float)(y - trend - (tied ? 0 : dfm_common_part(state, series, t)));
        if (cell >= 0 && t >= excerpt->lead)
            state->missing[model->cell_at[series * model->months + t]] = y;
    }
}

void dfm_excerpt_load(const DfmExcerpt *excerpt, HeldDraw at, DfmState *state)
{
    const DfmModel *model = state->model;
    const int trends = excerpt->whole->data.trends;
    load_parameters(excerpt, at, state);
    const float *f = held_array(at, HELD_F) + (size_t)excerpt->first * model->factors;
    for (int i = 0; i < model->months * model->factors; i++)
        state->f[i] = f[i];
    for (int d = 0; d < model->data.trends; d++)
        for (int t = 0; t < model->months; t++)
            state->trend[d * model->months + t] =
                held_array(at, HELD_TREND)[(excerpt->first + t) * trends + excerpt->trend[d]];
    for (int i = 0; i < model->series; i++)
        load_series(excerpt, at, i, state);
    dfm_refresh_errors(state, dfm_all_months(model));
}

void dfm_excerpt_load_variances(const DfmExcerpt *excerpt, HeldDraw at, DfmState *state)
{
    const DfmModel *model = state->model;
    const float *scale = held_optional(at, HELD_SHARED);
    for (int t = 0; scale && t < model->months; t++)
        state->shared[t] = 1 / scale[excerpt->first + t];
    for (int i = 0; i < model->processes; i++)
        for (int t = 0; t < model->months; t++) {
            CELL(state, h, i, t) =
                held_h(at, at.all->probes - 1, excerpt->first + t, excerpt->process[i]);
            CELL(state, shrink, i, t) = state->shared[t];
        }
    dfm_refresh_roots(state, dfm_all_months(model));
}

void dfm_excerpt_targets(const DfmExcerpt *excerpt, HeldDraw at, double *z)
{
    const DfmData *whole = &excerpt->whole->data;
    const float *held = held_array(at, HELD_MISSING);
    for (int own = 0; own < excerpt->constraints.rows.lines; own++) {
        const Sparse *rows = &whole->constraints->rows;
        const int row = excerpt->row[own];
        z[own] = whole->constraints->z[row];
        for (int k = rows->indptr[row]; k < rows->indptr[row + 1]; k++)
            if (whole->cell_time[rows->indices[k]] < excerpt->first + excerpt->lead)
                z[own] -= rows->data[k] * held[rows->indices[k]];
    }
}
