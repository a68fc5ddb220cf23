#include "gauss/band.h"

#include "base/memory_attempt.h"
#include "gauss/block_band.h"
#include "gauss/cholesky.h"

#include <string.h>

struct Band {
    int size, entries;
    Isa isa;
    BlockBand matrix; /* padded to whole blocks with the identity */
    size_t *place;    /* of each of the pattern's entries among the blocks' numbers */
    double *x;
    float *noise;
    Arena arena;
};

static BlockBand shape_of(const Sparse *pattern)
{
    BlockBand shape = {.rows = (pattern->lines + BLOCK - 1) / BLOCK};
    for (int j = 0; j < pattern->lines; j++) {
        const int depth = pattern->indices[pattern->indptr[j + 1] - 1] / BLOCK - j / BLOCK;
        shape.depth = depth > shape.depth ? depth : shape.depth;
    }
    return shape;
}

static size_t count_blocks(const BlockBand *matrix)
{
    return (size_t)matrix->rows * (matrix->depth + 1);
}

double band_operations(const Sparse *pattern)
{
    const BlockBand shape = shape_of(pattern);
    return (double)count_blocks(&shape) * (shape.depth + 1) * BLOCK * BLOCK * BLOCK;
}

Band *band_new(const Sparse *pattern)
{
    Band *band = NEW(Band, 1);
    band->size = pattern->lines;
    band->entries = sparse_entries(pattern);
    band->isa = isa_best();
    band->matrix = shape_of(pattern);
    band->matrix.blocks = ARENA_NEW(&band->arena, Block, count_blocks(&band->matrix));
    band->place = ARENA_NEW(&band->arena, size_t, band->entries);
    band->x = ARENA_NEW(&band->arena, double, band->matrix.rows *BLOCK);
    band->noise = ARENA_NEW(&band->arena, float, band->matrix.rows *BLOCK);
    const double *first = (double *)band->matrix.blocks;
    for (int j = 0; j < pattern->lines; j++)
        for (int k = pattern->indptr[j]; k < pattern->indptr[j + 1]; k++)
            band->place[k] = block_band_at(&band->matrix, pattern->indices[k], j) - first;
    return band;
}

void band_free(Band *band)
{
    if (!band)
        return;
    arena_free(&band->arena);
    memory_free(band);
}

static void fill(Band *band, const double *data)
{
    double *numbers = (double *)band->matrix.blocks;
    memset(band->matrix.blocks, 0, count_blocks(&band->matrix) * sizeof(Block));
    for (int k = 0; k < band->entries; k++)
        numbers[band->place[k]] = data[k];
    for (int i = band->size; i < band->matrix.rows * BLOCK; i++)
        *block_band_at(&band->matrix, i, i) = 1;
}

bool band_draw(Band *band, const double *data, double *x, Random *random)
{
    fill(band, data);
    if (!(KERNEL_FOR(band->isa, block_band_factor)(&band->matrix) > SMALLEST_PIVOT))
        return false;
    for (int i = 0; i < band->size; i++)
        band->noise[i] = (float)random_normal(random);
    memcpy(band->x, x, band->size * sizeof *x);
    KERNEL_FOR(band->isa, block_band_draw)(&band->matrix, band->noise, band->x);
    memcpy(x, band->x, band->size * sizeof *x);
    return true;
}
