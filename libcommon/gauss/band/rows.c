#include "gauss/band/rows.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

BandRows band_rows_new(int count, const int *first, const int *end, const int *original)
{
    BandRows rows = {.count = count, .row = NEW(BandRow, count), .stored = BLOCK};
    for (int i = 0; i < count; i++)
        rows.stored += original[i] == i ? end[i] - first[i] + BLOCK : 0;
    rows.storage = NEW(double, rows.stored);
    double *next = rows.storage + BLOCK;
    for (int i = 0; i < count; i++) {
        const bool is_copy = original[i] != i;
        rows.row[i] =
            (BandRow){first[i], end[i], is_copy, is_copy ? rows.row[original[i]].values : next};
        next += is_copy ? 0 : end[i] - first[i] + BLOCK;
    }
    return rows;
}

void band_rows_free(BandRows *rows)
{
    free(rows->row);
    free(rows->storage);
    *rows = (BandRows){0};
}

void band_rows_clear(BandRows *rows)
{
    memset(rows->storage, 0, rows->stored * sizeof *rows->storage);
}

Sparse band_rows_to_sparse(const BandRows *rows)
{
    int entries = 0;
    for (int i = 0; i < rows->count; i++)
        entries += rows->row[i].end - i;
    Sparse matrix = sparse_new(rows->count, rows->count, entries);
    for (int i = 0, k = 0; i < rows->count; i++) {
        const BandRow *row = &rows->row[i];
        for (int j = i; j < row->end; j++, k++) {
            matrix.indices[k] = j;
            matrix.data[k] = row->values[j - row->first];
        }
        matrix.indptr[i + 1] = k;
    }
    return matrix;
}
