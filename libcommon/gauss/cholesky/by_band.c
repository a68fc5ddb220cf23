#include "gauss/cholesky/method.h"

#include "base/memory_attempt.h"
#include "gauss/block_band.h"

#include <math.h>
#include <string.h>

typedef struct {
    Cholesky method;
    Isa isa;
    int size, entries;
    BlockBand band; /* A, padded to whole blocks with the identity; then L */
    int *place;     /* of each entry of A among the blocks' numbers */
    double *diagonal, *work;
    Arena arena;
} ByBand;

static int block_rows(const Sparse *pattern)
{
    return (pattern->lines + BLOCK - 1) / BLOCK;
}

/* How many blocks each row holds left of the diagonal. */
static int *find_depths(const Sparse *pattern)
{
    int *depth = NEW(int, block_rows(pattern));
    for (int j = 0; j < pattern->lines; j++)
        for (int k = pattern->indptr[j]; k < pattern->indptr[j + 1]; k++) {
            const int row = pattern->indices[k] / BLOCK;
            if (depth[row] < row - j / BLOCK)
                depth[row] = row - j / BLOCK;
        }
    return depth;
}

double cholesky_band_cost(const Sparse *pattern)
{
    const double per_row = 150, per_block = 70, per_product = 30, per_visit = 0.5;
    const int rows = block_rows(pattern);
    int *depth = find_depths(pattern);
    double blocks = 0, products = 0, deepest = 0;
    for (int r = 0; r < rows; r++) {
        blocks += depth[r] + 1;
        deepest = fmax(deepest, depth[r]);
        for (int d = 0; d < depth[r] && blocks * BLOCK * BLOCK <= MOST_FACTOR_ENTRIES; d++)
            products += depth[r] - d < depth[r - d] ? depth[r] - d : depth[r - d];
    }
    memory_free(depth);
    if (blocks * BLOCK * BLOCK > MOST_FACTOR_ENTRIES)
        return INFINITY;
    /* A backward solve looks down each column as far as the deepest row reaches. */
    return rows * (per_row + per_visit * deepest) + per_block * blocks + per_product * products;
}

static size_t count_blocks(const ByBand *own)
{
    return own->band.start[own->band.rows];
}

static bool factor(Cholesky *cholesky, const double *data, int *bad_line)
{
    ByBand *own = (ByBand *)cholesky;
    BlockBand *band = &own->band;
    double *numbers = (double *)band->blocks;
    memset(band->blocks, 0, count_blocks(own) * sizeof(Block));
    for (int k = 0; k < own->entries; k++)
        numbers[own->place[k]] = data[k];
    for (int j = 0; j < own->size; j++)
        own->diagonal[j] = *block_band_at(band, j, j);
    for (int j = own->size; j < band->rows * BLOCK; j++)
        *block_band_at(band, j, j) = 1;
    (void)KERNEL_FOR(own->isa, block_band_factor)(band); /* it stops only after a bad pivot */

    for (int j = 0; j < own->size; j++)
        if (!pivot_is_sound(1 / *block_band_at(band, j, j), own->diagonal[j])) {
            *bad_line = j;
            return false;
        }
    return true;
}

static double log_determinant(const Cholesky *cholesky)
{
    const ByBand *own = (const ByBand *)cholesky;
    double sum = 0;
    for (int j = 0; j < own->size; j++)
        sum -= log(*block_band_at(&own->band, j, j));
    return 2 * sum;
}

static void substitute(ByBand *own, bool forward_first, double *x)
{
    memcpy(own->work, x, own->size * sizeof *x);
    for (int j = own->size; j < own->band.rows * BLOCK; j++)
        own->work[j] = 0;
    if (forward_first)
        KERNEL_FOR(own->isa, block_band_forward)(&own->band, own->work);
    KERNEL_FOR(own->isa, block_band_backward)(&own->band, NULL, own->work);
    memcpy(x, own->work, own->size * sizeof *x);
}

static void solve(Cholesky *cholesky, double *x)
{
    substitute((ByBand *)cholesky, true, x);
}

static void correlate(Cholesky *cholesky, double *x)
{
    substitute((ByBand *)cholesky, false, x);
}

static void selected_inverse(const Cholesky *cholesky, double *data)
{
    const ByBand *own = (const ByBand *)cholesky;
    const size_t blocks = count_blocks(own);
    BlockBand inverse = own->band;
    inverse.blocks = NEW(Block, blocks + inverse.depth);
    memcpy(inverse.blocks, own->band.blocks, blocks * sizeof(Block));
    KERNEL_FOR(own->isa, block_band_invert)(&inverse, inverse.blocks + blocks);
    for (int k = 0; k < own->entries; k++)
        data[k] = ((const double *)inverse.blocks)[own->place[k]];
    memory_free(inverse.blocks);
}

static void free_band(Cholesky *cholesky)
{
    arena_free(&((ByBand *)cholesky)->arena);
    memory_free(cholesky);
}

static BlockBand shape_band(const Sparse *pattern, Arena *arena)
{
    BlockBand band = {.rows = block_rows(pattern)};
    size_t *start = ARENA_NEW(arena, size_t, band.rows + 1);
    int *depth = find_depths(pattern);
    for (int r = 0; r < band.rows; r++) {
        band.depth = depth[r] > band.depth ? depth[r] : band.depth;
        start[r + 1] = start[r] + depth[r] + 1;
    }
    memory_free(depth);
    band.start = start;
    band.blocks = ARENA_NEW(arena, Block, start[band.rows]);
    return band;
}

Cholesky *cholesky_by_band(const Sparse *pattern)
{
    ByBand *own = NEW(ByBand, 1);
    own->method =
        (Cholesky){free_band, factor, log_determinant, solve, correlate, selected_inverse};
    own->isa = isa_best();
    own->size = pattern->lines;
    own->entries = sparse_entries(pattern);
    own->band = shape_band(pattern, &own->arena);
    own->place = ARENA_NEW(&own->arena, int, own->entries);
    own->diagonal = ARENA_NEW(&own->arena, double, own->size);
    own->work = ARENA_NEW(&own->arena, double, own->band.rows *BLOCK);
    for (int j = 0; j < own->size; j++)
        for (int k = pattern->indptr[j]; k < pattern->indptr[j + 1]; k++)
            own->place[k] = (int)(block_band_at(&own->band, pattern->indices[k], j) -
                                  (double *)own->band.blocks);
    return &own->method;
}
