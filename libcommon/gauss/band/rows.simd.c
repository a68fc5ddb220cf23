/*
 * A product with the basis takes two passes, each of which adds whole vectors. One runs along the
 * rows, for a single vector of the basis. The other runs across BLOCK such results, which is the
 * layout of a Block's column. A transposition lies between them.
 */
#include "gauss/band/rows.h"

#include "gauss/block_part.h"

#include <string.h>

INLINE void add_block(double *to, double weight, const double *from)
{
    UNROLLED
    for (int part = 0; part < PARTS; part++)
        *part_of(to, part) += weight * *part_of(from, part);
}

INLINE void add_multiple(double *to, double weight, const double *from, int count)
{
    int i = 0;
    for (; i + BLOCK <= count; i += BLOCK)
        add_block(to + i, weight, from + i);
    if (i + PART <= count) {
        *part_of(to + i, 0) += weight * *part_of(from + i, 0);
        i += PART;
    }
    for (; i < count; i++)
        to[i] += weight * from[i];
}

INLINE void exchange_square(BandRows *rows, int first, int size, double weight, double *dense,
                            bool into_rows)
{
    for (const BandRow *row = rows->row + first; row < rows->row + first + size; row++) {
        double *part = row->values + (first - row->first);
        if (!row->is_copy)
            add_multiple(into_rows ? part : dense, weight, into_rows ? dense : part, size);
        dense += size;
    }
}

void KERNEL(band_rows_add_square)(BandRows *rows, int first, int size, double weight, double *dense)
{
    exchange_square(rows, first, size, weight, dense, true);
}

void KERNEL(band_rows_sum_square)(BandRows *rows, int first, int size, double weight, double *dense)
{
    exchange_square(rows, first, size, weight, dense, false);
}

/* Between `along` and the rows that the vectors of one block row combine. */
INLINE void pass_along(BandRows *rows, const BandBasis *basis, int block_row, bool into_rows)
{
    const Sparse *vectors = &basis->vectors;
    const BandSpan span = basis->span[block_row];
    const int *start = vectors->indptr + block_row * BLOCK;
    for (int lane = 0; lane < BLOCK; lane++)
        for (int k = start[lane]; k < start[lane + 1]; k++) {
            const BandRow *row = &rows->row[vectors->indices[k]];
            const int first = row->first & -BLOCK, end = row->end < span.end ? row->end : span.end;
            const double weight = vectors->data[k];
            double *sum = basis->along + lane * (span.end - span.first) + (first - span.first);
            double *values = row->values + (first - row->first);
            for (int i = 0; i < end - first; i += BLOCK)
                add_block((into_rows ? values : sum) + i, weight, (into_rows ? sum : values) + i);
        }
}

/* A block's column, from `across` and one vector of the basis. */
INLINE void gather_across(const BandBasis *basis, int first, int vector, double *column)
{
    const Sparse *vectors = &basis->vectors;
    Part sum[PARTS] = {0};
    for (int k = vectors->indptr[vector], end = vectors->indptr[vector + 1]; k < end; k++) {
        const double *lanes = basis->across + (vectors->indices[k] - first) * BLOCK;
        UNROLLED
        for (int part = 0; part < PARTS; part++)
            sum[part] += vectors->data[k] * *part_of(lanes, part);
    }
    UNROLLED
    for (int part = 0; part < PARTS; part++)
        *part_of(column, part) = sum[part];
}

INLINE void scatter_across(const BandBasis *basis, int first, int vector, double share,
                           const double *column)
{
    const Sparse *vectors = &basis->vectors;
    for (int k = vectors->indptr[vector], end = vectors->indptr[vector + 1]; k < end; k++)
        add_block(basis->across + (vectors->indices[k] - first) * BLOCK, share * vectors->data[k],
                  column);
}

void KERNEL(band_rows_reduce)(BandRows *rows, const BandBasis *shared, BlockBand *reduced)
{
    const BandBasis basis = *shared;
    for (int r = 0; r < reduced->rows; r++) {
        const int first = basis.span[r].first, width = basis.span[r].end - first;
        memset(basis.along, 0, (size_t)width * BLOCK * sizeof *basis.along);
        pass_along(rows, &basis, r, false);
        transpose(basis.along, BLOCK, width, basis.across);
        Block *row = block_band_block(reduced, r, 0);
        for (int d = block_band_depth(reduced, r); d >= 0; d--)
            for (int j = 0; j < BLOCK; j++)
                gather_across(&basis, first, (r - d) * BLOCK + j, row[d].column[j]);
    }
}

void KERNEL(band_rows_expand)(BandRows *rows, const BandBasis *shared, BlockBand *reduced)
{
    const BandBasis basis = *shared;
    for (int r = 0; r < reduced->rows; r++) {
        const int first = basis.span[r].first, width = basis.span[r].end - first;
        memset(basis.across, 0, (size_t)width * BLOCK * sizeof *basis.across);
        const Block *row = block_band_block(reduced, r, 0);
        for (int d = block_band_depth(reduced, r); d >= 0; d--)
            for (int j = 0; j < BLOCK; j++)
                scatter_across(&basis, first, (r - d) * BLOCK + j, d ? 1 : 0.5, row[d].column[j]);
        transpose(basis.across, width, BLOCK, basis.along);
        pass_along(rows, &basis, r, true);
    }
}
