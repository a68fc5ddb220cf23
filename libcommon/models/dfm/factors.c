/*
 * The factors given all else. Block (t, t - l) of their precision is the sum over processes of
 * curvature(t, l) * loading loading', so all blocks are one matrix product. The draw is of the
 * change in f, whose right-hand side comes from the innovations: rounding then errs by a fraction
 * of a posterior standard deviation, however large the factors are.
 */
#include "models/dfm/blocks.h"

#include "gauss/block_band.h"
#include "gauss/lane_product.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { BATCH = 48 }; /* months to a product: its operands stay in cache */

/*
 * Single-precision products err by about 1e-7 of the diagonal. Where elimination leaves a pivot
 * less than this share of it, they are redone in double precision.
 */
static const double LEAST_PIVOT_SHARE = 1e-4;

struct DfmFactorWork {
    BlockBand band;
    int pairs;           /* factors * (factors + 1) / 2 */
    Lanes *curvature;    /* (BATCH * (lags + 1)) x tiles */
    Lanes *gradient;     /* BATCH x tiles */
    float *loading;      /* factors x tiles */
    float *outer;        /* pairs x tiles: each process' loading loading', by moment_index */
    float *outer_by_row; /* its transpose */
    Sparse pattern;      /* pairs x tiles: where outer can differ from 0 */
    float *product;      /* (BATCH * (lags + 1)) x pairs */
    double *curvature64, *outer64, *product64;
    double *change; /* the right-hand side, then the draw */
    Lanes *noise;
    DfmTile *views;
    float *edge; /* root and u of each cell beyond an edge, while they are set aside */
};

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

DfmFactorWork *dfm_factor_work_new(const DfmModel *model, Arena *arena)
{
    DfmFactorWork *work = ARENA_NEW(arena, DfmFactorWork, 1);
    const int k = model->factors, products = BATCH * (model->lags + 1);
    const int rows = (model->months * k + BLOCK - 1) / BLOCK;
    const int bandwidth = (model->lags + 1) * k - 1;
    work->band.depth = k % BLOCK ? (bandwidth + BLOCK - 1) / BLOCK : bandwidth / BLOCK;
    work->band.blocks = ARENA_NEW(arena, Block, (size_t)rows * (size_t)(work->band.depth + 1));
    work->pairs = moment_index(k, 0);
    work->curvature = ARENA_NEW(arena, Lanes, products * model->tiles);
    work->gradient = ARENA_NEW(arena, Lanes, BATCH * model->tiles);
    work->loading = ARENA_NEW(arena, float, model->tiles *LANES *k);
    work->outer = ARENA_NEW(arena, float, model->tiles *LANES * work->pairs);
    work->outer_by_row = ARENA_NEW(arena, float, model->processes * work->pairs);
    work->pattern = outer_pattern(model, arena);
    work->product = ARENA_NEW(arena, float, products * work->pairs);
    work->curvature64 = ARENA_NEW(arena, double, products * model->tiles * LANES);
    work->outer64 = ARENA_NEW(arena, double, model->tiles *LANES * work->pairs);
    work->product64 = ARENA_NEW(arena, double, products * work->pairs);
    work->change = ARENA_NEW(arena, double, rows *BLOCK);
    work->noise = ARENA_NEW(arena, Lanes, rows * BLOCK / LANES + 1);
    work->views = ARENA_NEW(arena, DfmTile, model->tiles);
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
            work->loading[a * width + i] = (float)loading[a];
            for (int b = 0; b <= a; b++, at += width) {
                work->outer64[at] = loading[a] * loading[b];
                work->outer[at] = *by_row++ = (float)work->outer64[at];
            }
        }
    }
}

/*
 * product64 = curvature * outer', for `rows` rows. Blocks of loadings leave most of outer at 0,
 * which a kernel of ours skips. OpenBLAS is fastest with neither operand transposed, but then
 * allocates for any columns beyond a multiple of 16; so those take the other form.
 */
static void multiply(const DfmState *state, int rows, bool in_double)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    const int width = model->tiles * LANES, pairs = work->pairs;
    const float *curvature = (const float *)work->curvature;
    if (in_double) {
        for (int i = 0; i < rows * width; i++)
            work->curvature64[i] = curvature[i];
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, pairs, model->processes, 1,
                    work->curvature64, width, work->outer64, width, 0, work->product64, pairs);
        return;
    }
    if (2 * sparse_entries(&work->pattern) < pairs * model->tiles) {
        KERNEL_FOR(state->isa, lane_product)
        (rows, work->curvature, (const Lanes *)work->outer, &work->pattern, work->product64);
        return;
    }
    const int whole = pairs / LANES * LANES;
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, whole, model->processes, 1,
                curvature, width, work->outer_by_row, pairs, 0, work->product, pairs);
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, pairs - whole, model->processes, 1,
                curvature, width, work->outer + (ptrdiff_t)whole * width, width, 0,
                work->product + whole, pairs);
#pragma omp simd
    for (int i = 0; i < rows * pairs; i++)
        work->product64[i] = work->product[i];
}

static void add_batch(const DfmState *state, Span batch, int first_row, bool in_double)
{
    const DfmModel *model = state->model;
    DfmFactorWork *work = state->factor_work;
    const int k = model->factors, months = batch.to - batch.from;
    for (int tile = 0; tile < model->tiles; tile++)
        KERNEL_FOR(state->isa, dfm_tile_weights)
    (&work->views[tile], batch, model->tiles, work->curvature + tile, work->gradient + tile);
    multiply(state, months * (model->lags + 1), in_double);
    const double *packed = work->product64;
    for (int row = first_row; row < first_row + months; row++) {
        const int count = 1 + (model->lags < row ? model->lags : row);
        KERNEL_FOR(state->isa, block_band_place)(&work->band, k, row, count, packed);
        packed += (ptrdiff_t)(model->lags + 1) * work->pairs;
    }

    float rhs[BATCH * MAX_FACTORS];
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, months, k, model->processes, 1,
                (const float *)work->gradient, model->tiles * LANES, work->loading,
                model->tiles * LANES, 0, rhs, k);
    for (int i = 0; i < months * k; i++)
        work->change[first_row * k + i] = rhs[i];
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

/* Builds and factors the precision; returns what block_band_factor does. */
static double factor_precision(const DfmState *state, Span span, bool in_double)
{
    DfmFactorWork *work = state->factor_work;
    BlockBand *band = &work->band;
    const int k = state->model->factors, order = (span.to - span.from) * k;
    band->rows = (order + BLOCK - 1) / BLOCK;
    if (k != BLOCK)
        memset(band->blocks, 0, (size_t)band->rows * (size_t)(band->depth + 1) * sizeof(Block));
    for (int i = order; i < band->rows * BLOCK; i++) {
        *block_band_at(band, i, i) = 1;
        work->change[i] = 0;
    }
    for (int from = span.from; from < span.to; from += BATCH) {
        const Span batch = {from, from + BATCH < span.to ? from + BATCH : span.to};
        add_batch(state, batch, from - span.from, in_double);
    }
    add_restraints(state, span);
    return KERNEL_FOR(state->isa, block_band_factor)(band);
}

static bool begin_draw(DfmState *state, Span span)
{
    DfmFactorWork *work = state->factor_work;
    tabulate_loadings(state, work);
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_view_tile(state, tile, &work->views[tile]);
    if (factor_precision(state, span, false) < LEAST_PIVOT_SHARE &&
        factor_precision(state, span, true) == 0)
        return false;
    KERNEL_FOR(state->isa, block_band_forward)(&work->band, work->change);
    return true;
}

static void finish_draw(DfmState *state, Span span)
{
    DfmFactorWork *work = state->factor_work;
    KERNEL_FOR(state->isa, block_band_backward)
    (&work->band, (const float *)work->noise, work->change);
    float *f = dfm_f(state, span.from);
    for (int i = 0; i < (span.to - span.from) * state->model->factors; i++)
        f[i] += (float)work->change[i];
    for (int tile = 0; tile < state->model->tiles; tile++)
        KERNEL_FOR(state->isa, dfm_tile_errors)(&work->views[tile], dfm_reach(state->model, span));
}

/*
 * Beyond a series' edge its innovations are held, and have no weight. Held errors would pin the
 * last observed ones through the AR terms, and with them the latest factors.
 */
static void set_edges_aside(DfmState *state)
{
    const DfmModel *model = state->model;
    float *kept = state->factor_work->edge;
    for (int i = 0; i < model->series; i++)
        for (int t = model->edge[i]; t < model->months; t++) {
            *kept++ = CELL(state, root, i, t);
            *kept++ = CELL(state, u, i, t);
            CELL(state, root, i, t) = 0;
        }
}

static void restore_edges(DfmState *state)
{
    const DfmModel *model = state->model;
    const float *kept = state->factor_work->edge;
    for (int i = 0; i < model->series; i++) {
        for (int t = model->edge[i]; t < model->months; t++) {
            CELL(state, root, i, t) = *kept++;
            CELL(state, u, i, t) = *kept++;
        }
        dfm_rebuild_edge(state, i);
    }
}

static void overrelax(DfmState *state, double overrelaxation)
{
    DfmFactorWork *work = state->factor_work;
    KERNEL_FOR(state->isa, lanes_normal)
    (&state->lane_random, work->band.rows * BLOCK / LANES + 1, work->noise);
    float *noise = (float *)work->noise;
    const double fresh = sqrt(1 - overrelaxation * overrelaxation);
#pragma omp simd
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = (float)(fresh * noise[i] + overrelaxation * work->change[i]);
}

bool dfm_draw_factors(DfmState *state, Span span, double overrelaxation)
{
    set_edges_aside(state);
    const bool ok = begin_draw(state, span);
    if (ok) {
        overrelax(state, overrelaxation);
        finish_draw(state, span);
    }
    restore_edges(state);
    return ok;
}

static double log_determinant(const DfmState *state)
{
    const BlockBand *band = &state->factor_work->band;
    double sum = 0;
    for (int row = 0; row < band->rows; row++) {
        double product = 1;
        for (int i = 0; i < BLOCK; i++)
            product *= block_band_block(band, row, 0)->column[i][i];
        sum -= 2 * log(product);
    }
    return sum;
}

static double log_integral(const DfmState *state)
{
    const DfmFactorWork *work = state->factor_work;
    const double squares = cblas_ddot(work->band.rows * BLOCK, work->change, 1, work->change, 1);
    return (squares - log_determinant(state)) / 2;
}

double dfm_standardise_factors(DfmState *state)
{
    DfmFactorWork *work = state->factor_work;
    if (!begin_draw(state, dfm_all_months(state->model)))
        return NAN;
    float *noise = (float *)work->noise; /* that with which a draw would not move */
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = (float)-work->change[i];
    return log_integral(state);
}

double dfm_unstandardise_factors(DfmState *state)
{
    if (!begin_draw(state, dfm_all_months(state->model)))
        return NAN;
    const double integral = log_integral(state);
    finish_draw(state, dfm_all_months(state->model));
    return integral;
}

double dfm_factor_draw_density(const DfmState *state)
{
    const float *noise = (const float *)state->factor_work->noise;
    const int count = state->model->months * state->model->factors;
    return (log_determinant(state) - cblas_dsdot(count, noise, 1, noise, 1)) / 2;
}
