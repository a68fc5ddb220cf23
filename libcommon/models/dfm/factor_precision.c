#include "models/dfm/factor_precision.h"

#include "gauss/small.h"
#include "models/dfm/blocks.h"

#include <cblas.h>
#include <string.h>

enum { BATCH = 2 * LANES }; /* months to a product: its operands stay in cache */

/*
 * At worst, single precision moves a draw by about 4e-6 standard deviations over the least share of
 * the diagonal that elimination leaves to a pivot. Below this share, the products and the factor
 * are redone in double precision. On FRED-MD the share is near 1e-2.
 */
static const double LEAST_PIVOT_SHARE = 5e-4;

static int blocks_of_batch(const DfmModel *model)
{
    return BATCH * (model->lags + 1);
}

static DfmExposure exposure_new(int processes, int k, Arena *arena)
{
    return (DfmExposure){lane_matrix_new(processes, k, arena),
                         lane_matrix_new(processes, moment_index(k, 0), arena)};
}

DfmFactorWork *dfm_factor_work_new(const DfmModel *model, Arena *arena)
{
    DfmFactorWork *work = ARENA_NEW(arena, DfmFactorWork, 1);
    const int k = model->factors, pairs = moment_index(k, 0), width = model->tiles * LANES;
    const int products = blocks_of_batch(model);
    const SingleBand band = single_band_shape(k, model->lags, model->months);
    const SingleBand along = single_band_shape(1, model->lags, model->months);
    const size_t length = single_band_length(&band), shorter = single_band_length(&along);
    const int unknowns = band.rows * BLOCK;
    work->band.values =
        ARENA_NEW(arena, Lanes, (length > shorter ? length : shorter) / LANES)->lane;
    work->change = ARENA_NEW(arena, Lanes, unknowns / LANES + 1)->lane;
    work->noise = ARENA_NEW(arena, Lanes, unknowns / LANES + 1);
    work->views = ARENA_NEW(arena, DfmTile, model->tiles);
    work->to_factors = exposure_new(model->processes, k, arena);
    work->to_direction = exposure_new(model->processes, 1, arena);
    work->curvature = ARENA_NEW(arena, Lanes, products * model->tiles);
    work->gradient = ARENA_NEW(arena, Lanes, BATCH * model->tiles);
    work->product = ARENA_NEW(arena, Lanes, (pairs + LANE_GROUP) * products / LANES)->lane;
    work->in_double.blocks = ARENA_NEW(arena, Block, (size_t)band.rows * (size_t)(band.depth + 2));
    work->in_double.curvature = ARENA_NEW(arena, double, products *width);
    work->in_double.outer = ARENA_NEW(arena, double, pairs *width);
    work->in_double.product = ARENA_NEW(arena, double, products *pairs);
    work->in_double.change = ARENA_NEW(arena, double, unknowns);
    work->edge = ARENA_NEW(arena, float, 2 * model->data.cells);
    return work;
}

static void multiply_lanes(const Lanes *restrict a, const Lanes *restrict b, int count,
                           Lanes *restrict product)
{
    for (int i = 0; i < count; i++)
        for (int lane = 0; lane < LANES; lane++)
            product[i].lane[lane] = a[i].lane[lane] * b[i].lane[lane];
}

/* Follows a change in the loadings. */
static void complete_exposure(DfmExposure *exposure)
{
    const LaneMatrix *loading = &exposure->loading;
    for (int a = 0; a < loading->columns; a++)
        for (int b = 0; b <= a; b++)
            multiply_lanes(lane_matrix_column(loading, a), lane_matrix_column(loading, b),
                           loading->tiles,
                           lane_matrix_column(&exposure->outer, moment_index(a, b)));
    lane_matrix_pack(&exposure->loading);
    lane_matrix_pack(&exposure->outer);
}

static Span batch_from(int from, Span span)
{
    return (Span){from, from + BATCH < span.to ? from + BATCH : span.to};
}

/* Fills the work's curvature, and the batch's part of the right-hand side. */
static void weigh_batch(const DfmState *state, const DfmExposure *exposure, Span batch, int first)
{
    DfmFactorWork *work = state->factor_work;
    const int k = work->band.k, months = batch.to - batch.from;
    for (ptrdiff_t tile = 0; tile < state->model->tiles; tile++) {
        KERNEL_FOR(state->isa, dfm_tile_weights)
        (&work->views[tile], batch, 1, work->curvature + tile * blocks_of_batch(state->model),
         work->gradient + tile * BATCH);
    }
    KERNEL_FOR(state->isa, lane_product)
    (months, BATCH, work->gradient, &exposure->loading, work->product);
    float *rhs = work->change + (ptrdiff_t)first * k;
    for (int j = 0; j < k; j++)
        for (int r = 0; r < months; r++)
            rhs[r * k + j] = work->product[j * BATCH + r];
}

/* Adds a restraint to the right-hand side, and gives its unknown. The span holds its month. */
static int pull(const DfmState *state, const DfmFactorRestraint *restraint, Span span)
{
    const int i = (restraint->month - span.from) * state->model->factors + restraint->factor;
    const double gap = restraint->mean - dfm_f(state, restraint->month)[restraint->factor];
    state->factor_work->change[i] += (float)(restraint->precision * gap);
    return i;
}

static float factor_in_single(const DfmState *state, const DfmExposure *exposure, Span span)
{
    DfmFactorWork *work = state->factor_work;
    SingleBand *band = &work->band;
    const int stride = blocks_of_batch(state->model);
    single_band_clear(band);
    for (int from = span.from; from < span.to; from += BATCH) {
        const Span batch = batch_from(from, span);
        const int months = batch.to - from;
        weigh_batch(state, exposure, batch, from - span.from);
        KERNEL_FOR(state->isa, lane_product)
        (months * (band->lags + 1), stride, work->curvature, &exposure->outer, work->product);
        KERNEL_FOR(state->isa, single_band_place)
        (band, from - span.from, months, work->product, stride);
    }
    for (int s = 0; s < state->restraints.factor_count; s++) {
        const int i = pull(state, &state->restraints.factor[s], span);
        *single_band_at(band, i, i) += (float)state->restraints.factor[s].precision;
    }
    for (int i = band->order; i < band->rows * BLOCK; i++)
        work->change[i] = 0;
    return KERNEL_FOR(state->isa, single_band_factor)(band, work->change);
}

/* Products of two floats are exact here, so each process adds a matrix of rank one. */
static void tabulate_in_double(const LaneMatrix *loading, double *outer)
{
    const int width = loading->tiles * LANES;
    const float *values = (const float *)loading->values;
    for (int a = 0; a < loading->columns; a++)
        for (int b = 0; b <= a; b++)
            for (int i = 0; i < width; i++)
                *outer++ = (double)values[a * width + i] * values[b * width + i];
}

static void add_batch_in_double(const DfmState *state, int first, int months, BlockBand *band)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    const int k = work->band.k, pairs = moment_index(k, 0);
    const int width = model->tiles * LANES, rows = months * (model->lags + 1);
    double *curvature = work->in_double.curvature;
    for (int row = 0; row < rows; row++)
        for (int tile = 0; tile < model->tiles; tile++)
            for (int lane = 0; lane < LANES; lane++)
                *curvature++ = work->curvature[tile * blocks_of_batch(model) + row].lane[lane];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, pairs, model->processes, 1,
                work->in_double.curvature, width, work->in_double.outer, width, 0,
                work->in_double.product, pairs);
    const double *block = work->in_double.product;
    for (int row = 0; row < rows; row++, block += pairs) {
        const int t = first + row % months, lag = row / months;
        for (int a = 0; lag <= t && a < k; a++)
            for (int b = 0; b < (lag ? k : a + 1); b++)
                *block_band_at(band, t * k + a, (t - lag) * k + b) =
                    block[a < b ? moment_index(b, a) : moment_index(a, b)];
    }
}

/* The factor is as well conditioned as the square root of the precision, so it can be rounded. */
static bool factor_in_double(const DfmState *state, const DfmExposure *exposure, Span span)
{
    DfmFactorWork *work = state->factor_work;
    BlockBand band = {work->band.rows, work->band.depth, work->in_double.blocks, NULL};
    memset(band.blocks, 0, (size_t)band.rows * (size_t)(band.depth + 1) * sizeof(Block));
    tabulate_in_double(&exposure->loading, work->in_double.outer);
    for (int from = span.from; from < span.to; from += BATCH) {
        const Span batch = batch_from(from, span);
        weigh_batch(state, exposure, batch, from - span.from);
        add_batch_in_double(state, from - span.from, batch.to - from, &band);
    }
    for (int s = 0; s < state->restraints.factor_count; s++) {
        const int i = pull(state, &state->restraints.factor[s], span);
        *block_band_at(&band, i, i) += state->restraints.factor[s].precision;
    }
    double *change = work->in_double.change;
    for (int i = 0; i < band.rows * BLOCK; i++) {
        const bool idle = i >= work->band.order;
        *block_band_at(&band, i, i) += idle;
        change[i] = idle ? 0 : work->change[i];
    }
    if (KERNEL_FOR(state->isa, block_band_factor)(&band) == 0)
        return false;
    KERNEL_FOR(state->isa, block_band_forward)(&band, change);
    for (int i = 0; i < band.rows * BLOCK; i++)
        work->change[i] = (float)change[i];
    single_band_round(&work->band, &band);
    return true;
}

static bool find_law(const DfmState *state, DfmExposure *exposure, Span span)
{
    SingleBand *band = &state->factor_work->band;
    float *values = band->values;
    *band = single_band_shape(exposure->loading.columns, state->model->lags, span.to - span.from);
    band->values = values;
    complete_exposure(exposure);
    return factor_in_single(state, exposure, span) >= LEAST_PIVOT_SHARE ||
           factor_in_double(state, exposure, span);
}

static void view_tiles(const DfmState *state)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_view_tile(state, tile, &state->factor_work->views[tile]);
}

bool dfm_factor_law(DfmState *state, Span span)
{
    DfmFactorWork *work = state->factor_work;
    view_tiles(state);
    for (int j = 0; j < state->model->factors; j++)
        for (int tile = 0; tile < state->model->tiles; tile++)
            lane_matrix_column(&work->to_factors.loading, j)[tile] = work->views[tile].loading[j];
    return find_law(state, &work->to_factors, span);
}

bool dfm_factor_law_along(DfmState *state, const double *direction)
{
    const DfmModel *model = state->model;
    DfmExposure *exposure = &state->factor_work->to_direction;
    view_tiles(state);
    for (int i = 0; i < model->processes; i++)
        exposure->loading.values[i / LANES].lane[i % LANES] =
            (float)small_dot(model->factors, state->process[i].loading, direction);
    return find_law(state, exposure, dfm_all_months(model));
}
