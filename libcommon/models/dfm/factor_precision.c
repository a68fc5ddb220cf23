#include "models/dfm/factor_precision.h"

#include "gauss/lane_product.h"
#include "gauss/small.h"
#include "models/dfm/blocks.h"

#include <cblas.h>
#include <string.h>

/*
 * Single-precision products err by about 1e-7 of the diagonal. Where elimination leaves a pivot
 * less than this share of it, they are redone in double precision.
 */
static const double LEAST_PIVOT_SHARE = 1e-4;

static bool can_load(const DfmModel *model, int process, int factor)
{
    const LoadingPrior *prior = &dfm_loading_prior(model, process)[factor];
    return prior->free || prior->mean != 0;
}

static Sparse outer_pattern(const DfmModel *model, Arena *arena)
{
    Triplets entries = {0};
    for (int i = 0; i < model->processes; i++)
        for (int a = 0; a < model->factors; a++)
            for (int b = 0; b <= a; b++)
                if (can_load(model, i, a) && can_load(model, i, b))
                    triplets_add(&entries, moment_index(a, b), i / LANES, 0);
    const Sparse pattern =
        triplets_compress(&entries, moment_index(model->factors, 0), model->tiles);
    arena_adopt(arena, pattern.indptr);
    arena_adopt(arena, pattern.indices);
    arena_adopt(arena, pattern.data);
    return pattern;
}

static Sparse full_row(int tiles, Arena *arena)
{
    const Sparse row = {1, tiles, ARENA_NEW(arena, int, 2), ARENA_NEW(arena, int, tiles), NULL};
    row.indptr[1] = tiles;
    for (int tile = 0; tile < tiles; tile++)
        row.indices[tile] = tile;
    return row;
}

static int band_depth(int k, int lags)
{
    const int bandwidth = (lags + 1) * k - 1;
    return k % BLOCK ? (bandwidth + BLOCK - 1) / BLOCK : bandwidth / BLOCK;
}

DfmFactorWork *dfm_factor_work_new(const DfmModel *model, Arena *arena)
{
    DfmFactorWork *work = ARENA_NEW(arena, DfmFactorWork, 1);
    const int k = model->factors, products = BATCH * (model->lags + 1);
    const int rows = (model->months * k + BLOCK - 1) / BLOCK;
    const size_t blocks = (size_t)rows * (size_t)(band_depth(k, model->lags) + 1);
    work->band.blocks = ARENA_NEW(arena, Block, blocks);
    work->pairs = moment_index(k, 0);
    work->curvature = ARENA_NEW(arena, Lanes, products * model->tiles);
    work->gradient = ARENA_NEW(arena, Lanes, BATCH * model->tiles);
    work->loading = ARENA_NEW(arena, float, model->processes *k + LANES);
    work->outer = ARENA_NEW(arena, float, model->tiles *LANES * work->pairs);
    work->outer_by_row = ARENA_NEW(arena, float, model->processes * work->pairs + LANES);
    work->pattern = outer_pattern(model, arena);
    work->curvature64 = ARENA_NEW(arena, double, products * model->tiles * LANES);
    work->outer64 = ARENA_NEW(arena, double, model->tiles *LANES * work->pairs);
    work->product = ARENA_NEW(arena, double, products * work->pairs);
    work->change = ARENA_NEW(arena, double, rows *BLOCK + LANES * k);
    work->noise = ARENA_NEW(arena, Lanes, rows * BLOCK / LANES + 1);
    work->views = ARENA_NEW(arena, DfmTile, model->tiles);
    work->reach = ARENA_NEW(arena, Lanes, 2 * model->tiles);
    work->row = full_row(model->tiles, arena);
    work->edge = ARENA_NEW(arena, float, 2 * model->data.cells);
    return work;
}

static void tabulate_loadings(const DfmState *state, DfmFactorWork *work)
{
    const int k = state->model->factors, width = state->model->tiles * LANES;
    float *by_row = work->outer_by_row;
    for (int i = 0; i < state->model->processes; i++) {
        const double *loading = state->process[i].loading;
        for (int a = 0, at = i; a < k; a++) {
            work->loading[i * k + a] = (float)loading[a];
            for (int b = 0; b <= a; b++, at += width) {
                work->outer64[at] = loading[a] * loading[b];
                work->outer[at] = *by_row++ = (float)work->outer64[at];
            }
        }
    }
}

/* product = curvature * outer', for `rows` rows. Blocks of loadings leave most of outer at 0. */
static void multiply(const DfmState *state, int rows, bool in_double)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    const int width = model->tiles * LANES, pairs = work->pairs;
    if (in_double) {
        for (int i = 0; i < rows * width; i++)
            work->curvature64[i] = ((const float *)work->curvature)[i];
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, pairs, model->processes, 1,
                    work->curvature64, width, work->outer64, width, 0, work->product, pairs);
    } else if (2 * sparse_entries(&work->pattern) < pairs * model->tiles) {
        KERNEL_FOR(state->isa, lane_product)
        (rows, work->curvature, (const Lanes *)work->outer, &work->pattern, work->product);
    } else {
        KERNEL_FOR(state->isa, lane_dense_product)
        (rows, model->tiles, work->curvature, model->processes, pairs, work->outer_by_row,
         work->product);
    }
}

static Span batch_from(int from, Span span)
{
    return (Span){from, from + BATCH < span.to ? from + BATCH : span.to};
}

static void weigh_batch(const DfmState *state, Span batch)
{
    DfmFactorWork *work = state->factor_work;
    const int tiles = state->model->tiles;
    for (int tile = 0; tile < tiles; tile++) {
        KERNEL_FOR(state->isa, dfm_tile_weights)
        (&work->views[tile], batch, tiles, work->curvature + tile, work->gradient + tile);
    }
}

/* Moves the product, blocks of order k for so many months, into the band. */
static void place_batch(const DfmState *state, int k, int first_row, int months)
{
    DfmFactorWork *work = state->factor_work;
    const int lags = state->model->lags;
    const double *packed = work->product;
    for (int row = first_row; row < first_row + months; row++) {
        const int count = 1 + (lags < row ? lags : row);
        KERNEL_FOR(state->isa, block_band_place)(&work->band, k, row, count, packed);
        packed += (ptrdiff_t)(lags + 1) * moment_index(k, 0);
    }
}

static void add_batch(const DfmState *state, Span batch, int first_row, bool in_double)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    const int k = model->factors, months = batch.to - batch.from;
    weigh_batch(state, batch);
    multiply(state, months * (model->lags + 1), in_double);
    place_batch(state, k, first_row, months);
    KERNEL_FOR(state->isa, lane_dense_product)
    (months, model->tiles, work->gradient, model->processes, k, work->loading,
     work->change + (ptrdiff_t)first_row * k);
}

/* Readies the band for k unknowns in each of so many months. */
static void clear_band(const DfmState *state, int k, int months)
{
    BlockBand *band = &state->factor_work->band;
    band->rows = (months * k + BLOCK - 1) / BLOCK;
    band->depth = band_depth(k, state->model->lags);
    if (k != BLOCK)
        memset(band->blocks, 0, (size_t)band->rows * (size_t)(band->depth + 1) * sizeof(Block));
}

/* Fills the last block beyond `order` unknowns with idle ones, and returns block_band_factor. */
static double factor_band(const DfmState *state, int order)
{
    DfmFactorWork *work = state->factor_work;
    for (int i = order; i < work->band.rows * BLOCK; i++) {
        *block_band_at(&work->band, i, i) = 1;
        work->change[i] = 0;
    }
    return KERNEL_FOR(state->isa, block_band_factor)(&work->band);
}

/* The span holds every restrained month. */
static void add_restraints(const DfmState *state, Span span)
{
    for (int s = 0; s < state->restraints.factor_count; s++) {
        const DfmFactorRestraint *restraint = &state->restraints.factor[s];
        const int row = (restraint->month - span.from) * state->model->factors + restraint->factor;
        *block_band_at(&state->factor_work->band, row, row) += restraint->precision;
        state->factor_work->change[row] +=
            restraint->precision *
            (restraint->mean - dfm_f(state, restraint->month)[restraint->factor]);
    }
}

static double factor_precision(const DfmState *state, Span span, bool in_double)
{
    const int k = state->model->factors, months = span.to - span.from;
    clear_band(state, k, months);
    for (int from = span.from; from < span.to; from += BATCH)
        add_batch(state, batch_from(from, span), from - span.from, in_double);
    add_restraints(state, span);
    return factor_band(state, months * k);
}

static void view_tiles(const DfmState *state)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_view_tile(state, tile, &state->factor_work->views[tile]);
}

bool dfm_factor_law(DfmState *state, Span span)
{
    DfmFactorWork *work = state->factor_work;
    tabulate_loadings(state, work);
    view_tiles(state);
    if (factor_precision(state, span, false) < LEAST_PIVOT_SHARE &&
        factor_precision(state, span, true) == 0)
        return false;
    KERNEL_FOR(state->isa, block_band_forward)(&work->band, work->change);
    return true;
}

bool dfm_factor_law_along(DfmState *state, const double *direction)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    Lanes *squares = work->reach, *loadings = work->reach + model->tiles;
    for (int i = 0; i < model->processes; i++) {
        const double loading = small_dot(model->factors, state->process[i].loading, direction);
        squares[i / LANES].lane[i % LANES] = (float)(loading * loading);
        loadings[i / LANES].lane[i % LANES] = (float)loading;
    }
    view_tiles(state);
    clear_band(state, 1, model->months);
    LaneProduct *const product = KERNEL_FOR(state->isa, lane_product);
    for (int from = 0; from < model->months; from += BATCH) {
        const Span batch = batch_from(from, dfm_all_months(model));
        const int months = batch.to - from;
        weigh_batch(state, batch);
        product(months * (model->lags + 1), work->curvature, squares, &work->row, work->product);
        place_batch(state, 1, from, months);
        product(months, work->gradient, loadings, &work->row, work->change + from);
    }
    if (factor_band(state, model->months) == 0)
        return false;
    KERNEL_FOR(state->isa, block_band_forward)(&work->band, work->change);
    return true;
}
