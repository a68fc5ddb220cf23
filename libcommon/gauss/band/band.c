/*
 * As in gaussian.c, x = origin + B u, and the soft rows S x = z + N(0, O) give the free coordinates
 * the precision H = B' (K + S' O^-1 S) B. The vectors of B are put in the order of their last
 * cells, so that a long one lengthens only its own row of H.
 */
#include "gauss/band/band.h"

#include "base/lanes.h"
#include "base/memory.h"
#include "gauss/cholesky.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* 4 GB. */
static const size_t MOST_BLOCKS = 1 << 23;

struct Band {
    int cells, coordinates;
    Isa isa;
    BandBasis basis;
    Constraints soft;
    Sparse soft_reduced; /* S B */
    BlockBand reduced;   /* H, padded to whole blocks with the identity; then its factor L */
    double *origin;
    double *soft_rhs; /* B' S' O^-1 (z - S origin) */
    double *whitened; /* L^-1 times the right-hand side of u */
    double *u;
    Lanes *noise;
    Block *workspace;
    Arena arena;
};

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int greatest(int a, int b)
{
    return a > b ? a : b;
}

static int first_position(const Sparse *matrix, int line)
{
    return matrix->indices[matrix->indptr[line]];
}

static int last_position(const Sparse *matrix, int line)
{
    return matrix->indices[matrix->indptr[line + 1] - 1];
}

static int compare_last_cells(const void *left, const void *right, void *vectors)
{
    const int a = *(const int *)left, b = *(const int *)right;
    const int gap = last_position(vectors, a) - last_position(vectors, b);
    return gap ? gap : a - b;
}

/* From a basis with a line for each cell. */
static Sparse sort_vectors(const Sparse *basis)
{
    Sparse vectors = sparse_transpose(basis);
    int *order = NEW(int, vectors.lines);
    for (int a = 0; a < vectors.lines; a++)
        order[a] = a;
    qsort_r(order, vectors.lines, sizeof *order, compare_last_cells, &vectors);
    Triplets entries = {0};
    for (int a = 0; a < vectors.lines; a++)
        for (int k = vectors.indptr[order[a]]; k < vectors.indptr[order[a] + 1]; k++)
            triplets_add(&entries, a, vectors.indices[k], vectors.data[k]);
    free(order);
    sparse_free(&vectors);
    return triplets_compress(&entries, (basis->width + BLOCK - 1) / BLOCK * BLOCK, basis->lines);
}

static void reduce_soft_rows(Band *band)
{
    const Constraints *soft = &band->soft;
    Sparse by_cell = sparse_transpose(&band->basis.vectors);
    band->soft_reduced = sparse_multiply(&soft->rows, &by_cell);
    sparse_free(&by_cell);
    for (int row = 0; row < soft->rows.lines; row++) {
        const double gap = soft->z[row] - sparse_dot(&soft->rows, row, band->origin);
        sparse_add_line(&band->soft_reduced, row, gap / soft->variance[row], band->soft_rhs);
    }
}

/* The first coordinate that each block row meets in H. */
static int *find_reach(const Band *band, const BandRows *precision)
{
    const Sparse *vectors = &band->basis.vectors, *soft = &band->soft_reduced;
    int *reach = NEW(int, band->reduced.rows), *ending_from = NEW(int, band->cells);
    for (int a = 0, cell = 0; a < band->coordinates; a++) {
        while (cell <= last_position(vectors, a))
            ending_from[cell++] = a;
        const int first = ending_from[precision->row[first_position(vectors, a)].first];
        reach[a / BLOCK] = a % BLOCK ? least(reach[a / BLOCK], first) : first;
    }
    for (int row = 0; row < soft->lines; row++)
        for (int k = soft->indptr[row]; k < soft->indptr[row + 1]; k++) {
            int *first = &reach[soft->indices[k] / BLOCK];
            *first = least(*first, first_position(soft, row));
        }
    free(ending_from);
    return reach;
}

static bool shape_reduced(Band *band, const BandRows *precision, Error *error)
{
    BlockBand *reduced = &band->reduced;
    size_t *start = ARENA_NEW(&band->arena, size_t, reduced->rows + 1);
    int *reach = find_reach(band, precision);
    for (int r = 0; r < reduced->rows; r++) {
        const int depth = r - reach[r] / BLOCK;
        reduced->depth = greatest(reduced->depth, depth);
        start[r + 1] = start[r] + depth + 1;
    }
    free(reach);
    if (start[reduced->rows] > MOST_BLOCKS)
        return FAIL(error, "the precision with its constraints is too dense for memory; use fewer "
                           "cells, or constraints that each involve fewer");
    reduced->start = start;
    reduced->blocks = ARENA_NEW(&band->arena, Block, start[reduced->rows]);
    band->workspace = ARENA_NEW(&band->arena, Block, reduced->depth);
    return true;
}

static void find_spans(Band *band, const BandRows *precision)
{
    BandBasis *basis = &band->basis;
    basis->span = ARENA_NEW(&band->arena, BandSpan, band->reduced.rows);
    int widest = 0;
    for (int r = 0; r < band->reduced.rows; r++) {
        const int end = least((r + 1) * BLOCK, band->coordinates);
        int first = band->cells;
        for (int a = (r - block_band_depth(&band->reduced, r)) * BLOCK; a < end; a++) {
            const int cell = first_position(&basis->vectors, a);
            first = least(first, a < r * BLOCK ? cell : precision->row[cell].first);
        }
        basis->span[r] = (BandSpan){first / BLOCK * BLOCK,
                                    (last_position(&basis->vectors, end - 1) / BLOCK + 1) * BLOCK};
        widest = greatest(widest, basis->span[r].end - basis->span[r].first);
    }
    basis->along = ARENA_NEW(&band->arena, double, (size_t)widest *BLOCK);
    basis->across = ARENA_NEW(&band->arena, double, (size_t)widest *BLOCK);
}

static bool analyse(Band *band, const BandRows *precision, const Constraints *constraints,
                    Error *error)
{
    NullSpace space;
    if (!constraints_solve(constraints, &space, band->origin, error))
        return false;
    band->coordinates = space.basis.width;
    band->basis.vectors = sort_vectors(&space.basis);
    null_space_free(&space);

    const int padded = band->basis.vectors.lines;
    band->reduced.rows = padded / BLOCK;
    band->soft_rhs = ARENA_NEW(&band->arena, double, padded);
    band->whitened = ARENA_NEW(&band->arena, double, padded);
    band->u = ARENA_NEW(&band->arena, double, padded);
    band->noise = ARENA_NEW(&band->arena, Lanes, padded / LANES + 1);
    band->soft = constraints_select_soft(constraints);
    reduce_soft_rows(band);
    if (!shape_reduced(band, precision, error))
        return false;
    find_spans(band, precision);
    return true;
}

Band *band_analyse(const BandRows *precision, const Constraints *constraints, Isa isa, Error *error)
{
    Band *band = NEW(Band, 1);
    band->cells = precision->count;
    band->isa = isa;
    band->origin = ARENA_NEW(&band->arena, double, band->cells);
    const Constraints none = {.rows.width = band->cells};
    if (analyse(band, precision, constraints->rows.lines > 0 ? constraints : &none, error))
        return band;
    band_free(band);
    return NULL;
}

void band_free(Band *band)
{
    if (!band)
        return;
    sparse_free(&band->basis.vectors);
    constraints_free(&band->soft);
    sparse_free(&band->soft_reduced);
    arena_free(&band->arena);
    free(band);
}

const double *band_origin(const Band *band)
{
    return band->origin;
}

static void add_soft_rows(Band *band)
{
    const Sparse *soft = &band->soft_reduced;
    for (int row = 0; row < soft->lines; row++)
        for (int a = soft->indptr[row]; a < soft->indptr[row + 1]; a++) {
            const double weight = soft->data[a] / band->soft.variance[row];
            for (int b = soft->indptr[row]; b <= a; b++)
                *block_band_at(&band->reduced, soft->indices[a], soft->indices[b]) +=
                    weight * soft->data[b];
        }
}

bool band_update(Band *band, BandRows *precision, const double *gradient)
{
    const Sparse *vectors = &band->basis.vectors;
    KERNEL_FOR(band->isa, band_rows_reduce)(precision, &band->basis, &band->reduced);
    add_soft_rows(band);
    for (int a = band->coordinates; a < vectors->lines; a++)
        *block_band_at(&band->reduced, a, a) = 1;
    if (!(KERNEL_FOR(band->isa, block_band_factor)(&band->reduced) > SMALLEST_PIVOT))
        return false;
    for (int a = 0; a < vectors->lines; a++)
        band->whitened[a] = band->soft_rhs[a] + sparse_dot(vectors, a, gradient);
    KERNEL_FOR(band->isa, block_band_forward)(&band->reduced, band->whitened);
    return true;
}

/* x = origin + B L'^-1 (whitened + noise). */
static void solve(Band *band, double *x)
{
    memcpy(band->u, band->whitened, band->basis.vectors.lines * sizeof *band->u);
    KERNEL_FOR(band->isa, block_band_backward)(&band->reduced, (float *)band->noise, band->u);
    memcpy(x, band->origin, band->cells * sizeof *x);
    for (int a = 0; a < band->coordinates; a++)
        sparse_add_line(&band->basis.vectors, a, band->u[a], x);
}

void band_mean(Band *band, double *x)
{
    memset(band->noise, 0, band->basis.vectors.lines * sizeof(float));
    solve(band, x);
}

void band_draw(Band *band, Random *random, double *x)
{
    LaneRandom lanes = lanes_seed(random);
    KERNEL_FOR(band->isa, lanes_normal)(&lanes, band->basis.vectors.lines / LANES + 1, band->noise);
    solve(band, x);
}

double band_log_volume(const Band *band, const double *mean)
{
    double sum = 0;
    for (int r = 0; r < band->reduced.rows; r++) {
        double reciprocals = 1;
        for (int i = 0; i < BLOCK; i++)
            reciprocals *= block_band_block(&band->reduced, r, 0)->column[i][i];
        sum += log(reciprocals);
    }
    for (int row = 0; row < band->soft.rows.lines; row++) {
        const double gap = band->soft.z[row] - sparse_dot(&band->soft.rows, row, mean);
        sum -= gap * gap / band->soft.variance[row] / 2;
    }
    return sum;
}

void band_covariances(Band *band, BandRows *half)
{
    KERNEL_FOR(band->isa, block_band_invert)(&band->reduced, band->workspace);
    band_rows_clear(half);
    KERNEL_FOR(band->isa, band_rows_expand)(half, &band->basis, &band->reduced);
}
