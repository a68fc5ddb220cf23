/*
 * Month by month, the unknowns are the change in each factor and then each cell: its y if it is
 * tied, and its error if it is loose. Working with changes keeps single precision harmless, as in
 * factor_precision.h.
 */
#include "models/dfm/update/joint.h"

#include "gauss/gaussian.h"
#include "models/dfm/blocks.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

struct DfmJoint {
    const DfmModel *model;
    Span span;
    int unknowns, pairs, width; /* width: the lanes of all tiles */
    int *factor_unknown;        /* [month] that of its first factor */
    int *cell_unknown;          /* [cell] or -1 beyond an edge */
    Precision precision;
    Triplets entries; /* until the pattern is known */
    int *place, next; /* where in the matrix each entry goes, in the order of add_entries */
    Constraints constraints;
    Gaussian *gaussian;
    Lanes *curvature, *gradient; /* of one month, from dfm_tile_weights */
    DfmTile *views;
    double *weights; /* [lag][process] that curvature */
    double *outer;   /* [process][pair] loading loading' */
    double *blocks;  /* [lag][pair] their product */
    double *vector;  /* [unknown] */
    float *f;        /* as they were at the update */
    Arena arena;
};

static void add_entry(DfmJoint *joint, int a, int b, double value)
{
    if (joint->place)
        joint->precision.matrix.data[joint->place[joint->next++]] = value;
    else
        triplets_add_symmetric(&joint->entries, a, b, joint->next++);
}

static void add_factor_entries(DfmJoint *joint, int month)
{
    const int k = joint->model->factors;
    for (int lag = 0; lag <= joint->model->lags && month - lag >= joint->span.from; lag++) {
        const double *block = joint->blocks + (ptrdiff_t)lag * joint->pairs;
        for (int a = 0; a < k; a++)
            for (int b = 0; b < (lag ? k : a + 1); b++)
                add_entry(joint, joint->factor_unknown[month] + a,
                          joint->factor_unknown[month - lag] + b,
                          block[a > b ? moment_index(a, b) : moment_index(b, a)]);
    }
}

/* One month's blocks, and its factors' part of the right-hand side. */
static void weigh_month(DfmJoint *joint, const DfmState *state, int month)
{
    const DfmModel *model = joint->model;
    for (int tile = 0; tile < model->tiles; tile++) {
        KERNEL_FOR(state->isa, dfm_tile_weights)
        (&joint->views[tile], (Span){month, month + 1}, model->tiles, joint->curvature + tile,
         joint->gradient + tile);
    }
    for (int i = 0; i < (model->lags + 1) * joint->width; i++)
        joint->weights[i] = ((const float *)joint->curvature)[i];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, model->lags + 1, joint->pairs,
                model->processes, 1, joint->weights, joint->width, joint->outer, joint->pairs, 0,
                joint->blocks, joint->pairs);
    double *rhs = joint->precision.rhs + joint->factor_unknown[month];
    for (int i = 0; i < model->processes; i++)
        for (int j = 0; j < model->factors; j++)
            rhs[j] += ((const float *)joint->gradient)[i] * state->process[i].loading[j];
}

/* A cell meets the factors, and its series' other cells, within the lags of its error. */
static void add_cell_entries(DfmJoint *joint, const DfmState *state, int cell)
{
    const DfmModel *model = joint->model;
    const int i = model->data.cell_series[cell], t = model->data.cell_time[cell];
    const int own = joint->cell_unknown[cell], lags = model->spec.error_lags;
    const DfmErrorFit fit = state ? dfm_error_fit(state, i, t) : (DfmErrorFit){0};
    joint->precision.rhs[own] = fit.gradient;
    for (int s = t - lags > joint->span.from ? t - lags : joint->span.from;
         s <= t + lags && s < model->edge[i]; s++) {
        const int other = model->cell_at[i * model->months + s];
        const bool tied = *dfm_cell(model, model->tied, i, s) != 0;
        if (other < 0 && !tied)
            continue;
        const double q = s >= t || !state ? fit.curvature[abs(s - t)]
                                          : dfm_error_fit(state, i, s).curvature[t - s];
        if (other >= 0 && s <= t)
            add_entry(joint, own, joint->cell_unknown[other], q);
        for (int j = 0; tied && j < model->factors; j++)
            add_entry(joint, own, joint->factor_unknown[s] + j,
                      state ? -q * state->process[i].loading[j] : 0);
    }
}

/* Names each entry of the precision once. Without a state only their places count. */
static void add_entries(DfmJoint *joint, const DfmState *state)
{
    joint->next = 0;
    for (int t = joint->span.from; t < joint->span.to; t++) {
        if (state)
            weigh_month(joint, state, t);
        add_factor_entries(joint, t);
    }
    for (int cell = 0; cell < joint->model->data.cells; cell++)
        if (joint->cell_unknown[cell] >= 0)
            add_cell_entries(joint, state, cell);
}

static void number_unknowns(DfmJoint *joint)
{
    const DfmModel *model = joint->model;
    joint->factor_unknown = ARENA_NEW(&joint->arena, int, model->months);
    joint->cell_unknown = ARENA_NEW(&joint->arena, int, model->data.cells);
    for (int t = joint->span.from; t < joint->span.to; t++) {
        joint->factor_unknown[t] = joint->unknowns;
        joint->unknowns += model->factors;
        for (int i = 0; i < model->series; i++) {
            const int cell = model->cell_at[i * model->months + t];
            if (cell >= 0)
                joint->cell_unknown[cell] = t < model->edge[i] ? joint->unknowns++ : -1;
        }
    }
}

/* Each entry carries its own number through the sort. */
static void find_places(DfmJoint *joint)
{
    joint->precision.rhs = NEW(double, joint->unknowns);
    add_entries(joint, NULL);
    joint->precision.matrix = triplets_compress(&joint->entries, joint->unknowns, joint->unknowns);
    joint->place = ARENA_NEW(&joint->arena, int, joint->next);
    for (int k = 0; k < joint->next; k++)
        joint->place[(int)joint->precision.matrix.data[k]] = k;
}

/* With z at 0, for now. */
static Constraints on_unknowns(const DfmJoint *joint, const Constraints *on_cells)
{
    const Sparse *rows = on_cells ? &on_cells->rows : &(Sparse){0};
    Constraints result = {.z = NEW(double, rows->lines), .variance = NEW(double, rows->lines)};
    Triplets entries = {0};
    for (int row = 0; row < rows->lines; row++) {
        result.variance[row] = on_cells->variance[row];
        for (int k = rows->indptr[row]; k < rows->indptr[row + 1]; k++)
            triplets_add(&entries, row, joint->cell_unknown[rows->indices[k]], rows->data[k]);
    }
    result.rows = triplets_compress(&entries, rows->lines, joint->unknowns);
    return result;
}

DfmJoint *dfm_joint_new(const DfmModel *model, int start, Error *error)
{
    DfmJoint *joint = NEW(DfmJoint, 1);
    *joint = (DfmJoint){.model = model,
                        .span = {start, model->months},
                        .pairs = moment_index(model->factors, 0),
                        .width = model->tiles * LANES};
    Arena *arena = &joint->arena;
    const int depth = model->lags + 1;
    joint->curvature = ARENA_NEW(arena, Lanes, depth * model->tiles);
    joint->gradient = ARENA_NEW(arena, Lanes, model->tiles);
    joint->views = ARENA_NEW(arena, DfmTile, model->tiles);
    joint->weights = ARENA_NEW(arena, double, depth * joint->width);
    joint->outer = ARENA_NEW(arena, double, model->processes * joint->pairs);
    joint->blocks = ARENA_NEW(arena, double, depth * joint->pairs);
    joint->f = ARENA_NEW(arena, float, model->months * model->factors);
    number_unknowns(joint);
    joint->vector = ARENA_NEW(arena, double, joint->unknowns);
    find_places(joint);
    joint->constraints = on_unknowns(joint, model->data.constraints);
    joint->gaussian = gaussian_analyse(&joint->precision.matrix, &joint->constraints, error);
    if (joint->gaussian)
        return joint;
    dfm_joint_free(joint);
    return NULL;
}

void dfm_joint_free(DfmJoint *joint)
{
    if (!joint)
        return;
    gaussian_free(joint->gaussian);
    constraints_free(&joint->constraints);
    precision_free(&joint->precision);
    arena_free(&joint->arena);
    free(joint);
}

bool dfm_joint_set_z(DfmJoint *joint, const double *z, Error *error)
{
    const int rows = joint->constraints.rows.lines;
    memcpy(joint->constraints.z, z, (size_t)rows * sizeof *z);
    return rows == 0 || gaussian_set_z(joint->gaussian, &joint->constraints, error);
}

static void view_parameters(DfmJoint *joint, const DfmState *state)
{
    double *outer = joint->outer;
    for (int i = 0; i < joint->model->processes; i++) {
        const double *loading = state->process[i].loading;
        for (int a = 0; a < joint->model->factors; a++)
            for (int b = 0; b <= a; b++)
                *outer++ = loading[a] * loading[b];
    }
    for (int tile = 0; tile < joint->model->tiles; tile++)
        dfm_view_tile(state, tile, &joint->views[tile]);
}

bool dfm_joint_update(DfmJoint *joint, DfmState *state)
{
    const DfmModel *model = joint->model;
    const size_t bytes = (size_t)joint->unknowns * sizeof(double);
    for (int i = 0; i < model->series; i++)
        for (int t = model->edge[i]; t < model->months; t++)
            CELL(state, root, i, t) = 0;
    view_parameters(joint, state);
    memset(joint->precision.rhs, 0, bytes);
    add_entries(joint, state);
    dfm_refresh_roots(state, joint->span);

    memcpy(joint->f, state->f, (size_t)model->months * (size_t)model->factors * sizeof(float));
    memset(joint->vector, 0, bytes);
    for (int c = 0; c < model->data.cells; c++) {
        const int i = model->data.cell_series[c], t = model->data.cell_time[c];
        if (joint->cell_unknown[c] >= 0)
            joint->vector[joint->cell_unknown[c]] =
                CELL(state, model->tied, i, t) != 0 ? state->missing[c] : CELL(state, x, i, t);
    }
    sparse_add_symmetric_product(&joint->precision.matrix, 1, joint->vector, joint->precision.rhs);
    int bad_unknown = 0;
    return gaussian_update(joint->gaussian, &joint->precision.matrix, joint->precision.rhs,
                           &bad_unknown);
}

static void put(const DfmJoint *joint, const double *unknowns, DfmState *state)
{
    const DfmModel *model = joint->model;
    for (int t = joint->span.from; t < joint->span.to; t++)
        for (int j = 0; j < model->factors; j++)
            dfm_f(state, t)[j] =
                joint->f[t * model->factors + j] + (float)unknowns[joint->factor_unknown[t] + j];
    for (int c = 0; c < model->data.cells; c++) {
        if (joint->cell_unknown[c] < 0)
            continue;
        const int i = model->data.cell_series[c], t = model->data.cell_time[c];
        const double value = state->missing[c] = unknowns[joint->cell_unknown[c]];
        CELL(state, x, i, t) =
            (float)(value - CELL(state, model->tied, i, t) * dfm_drifting_mean(state, i, t));
    }
    dfm_refresh_errors(state, joint->span);
    for (int i = 0; i < model->series; i++) {
        for (int t = model->edge[i]; t < model->months; t++)
            CELL(state, u, i, t) = 0;
        dfm_rebuild_edge(state, i);
    }
}

void dfm_joint_put_mean(DfmJoint *joint, DfmState *state)
{
    put(joint, gaussian_mean(joint->gaussian), state);
}

void dfm_joint_draw(DfmJoint *joint, DfmState *state)
{
    gaussian_draw(joint->gaussian, &state->random, joint->vector);
    put(joint, joint->vector, state);
}
