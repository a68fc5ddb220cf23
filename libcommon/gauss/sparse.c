#include "gauss/sparse.h"

#include "base/memory_attempt.h"

Sparse sparse_new(int lines, int width, int entries)
{
    return (Sparse){.lines = lines,
                    .width = width,
                    .indptr = NEW(int, lines + 1),
                    .indices = NEW(int, entries),
                    .data = NEW(double, entries)};
}

void sparse_free(Sparse *matrix)
{
    memory_free(matrix->indptr);
    memory_free(matrix->indices);
    memory_free(matrix->data);
    *matrix = (Sparse){0};
}

int sparse_entries(const Sparse *matrix)
{
    return matrix->lines ? matrix->indptr[matrix->lines] : 0;
}

int sparse_find(const Sparse *matrix, int line, int position)
{
    const int end = matrix->indptr[line + 1];
    int low = matrix->indptr[line], high = end;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (matrix->indices[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && matrix->indices[low] == position ? low : -1;
}

/* Given the length of line i in indptr[i + 1], completes indptr and returns a copy of it. */
static int *start_lines(Sparse *matrix)
{
    int *next = NEW(int, matrix->lines);
    for (int i = 0; i < matrix->lines; i++) {
        next[i] = matrix->indptr[i];
        matrix->indptr[i + 1] += matrix->indptr[i];
    }
    return next;
}

Sparse sparse_transpose(const Sparse *matrix)
{
    const int entries = sparse_entries(matrix);
    Sparse transpose = sparse_new(matrix->width, matrix->lines, entries);
    for (int k = 0; k < entries; k++)
        transpose.indptr[matrix->indices[k] + 1]++;
    int *next = start_lines(&transpose);
    for (int i = 0; i < matrix->lines; i++)
        for (int k = matrix->indptr[i]; k < matrix->indptr[i + 1]; k++) {
            const int place = next[matrix->indices[k]]++;
            transpose.indices[place] = i;
            transpose.data[place] = matrix->data[k];
        }
    memory_free(next);
    return transpose;
}

Sparse sparse_select(const Sparse *matrix, const int *lines, int count)
{
    Triplets chosen = {0};
    for (int i = 0; i < count; i++)
        for (int k = matrix->indptr[lines[i]]; k < matrix->indptr[lines[i] + 1]; k++)
            triplets_add(&chosen, i, matrix->indices[k], matrix->data[k]);
    return triplets_compress(&chosen, count, matrix->width);
}

Sparse sparse_multiply(const Sparse *left, const Sparse *right)
{
    Triplets terms = {0};
    for (int row = 0; row < left->lines; row++)
        for (int k = left->indptr[row]; k < left->indptr[row + 1]; k++) {
            const int inner = left->indices[k];
            for (int a = right->indptr[inner]; a < right->indptr[inner + 1]; a++)
                triplets_add(&terms, row, right->indices[a], left->data[k] * right->data[a]);
        }
    return triplets_compress(&terms, left->lines, right->width);
}

double sparse_dot(const Sparse *matrix, int line, const double *x)
{
    double sum = 0;
    for (int k = matrix->indptr[line]; k < matrix->indptr[line + 1]; k++)
        sum += matrix->data[k] * x[matrix->indices[k]];
    return sum;
}

void sparse_add_line(const Sparse *matrix, int line, double scale, double *y)
{
    for (int k = matrix->indptr[line]; k < matrix->indptr[line + 1]; k++)
        y[matrix->indices[k]] += scale * matrix->data[k];
}

void sparse_add_symmetric_product(const Sparse *matrix, double scale, const double *x, double *y)
{
    for (int i = 0; i < matrix->lines; i++) {
        const double scaled = scale * x[i];
        double sum = 0;
        for (int k = matrix->indptr[i]; k < matrix->indptr[i + 1]; k++) {
            const int j = matrix->indices[k];
            sum += matrix->data[k] * x[j];
            if (j != i)
                y[j] += matrix->data[k] * scaled;
        }
        y[i] += scale * sum;
    }
}

void triplets_add(Triplets *triplets, int line, int position, double value)
{
    if (triplets->count == triplets->capacity) {
        triplets->capacity = 2 * triplets->capacity + 64;
        triplets->entries =
            memory_resize(triplets->entries, triplets->capacity, sizeof *triplets->entries);
    }
    triplets->entries[triplets->count++] = (struct Triplet){line, position, value};
}

void triplets_add_symmetric(Triplets *triplets, int i, int j, double value)
{
    triplets_add(triplets, i < j ? i : j, i < j ? j : i, value);
}

/* Merges neighbours at one position, in lines that are sorted. */
static void sum_duplicates(Sparse *matrix)
{
    int kept = 0;
    for (int i = 0, k = 0; i < matrix->lines; i++) {
        for (const int first = kept; k < matrix->indptr[i + 1]; k++)
            if (kept > first && matrix->indices[kept - 1] == matrix->indices[k]) {
                matrix->data[kept - 1] += matrix->data[k];
            } else {
                matrix->indices[kept] = matrix->indices[k];
                matrix->data[kept++] = matrix->data[k];
            }
        matrix->indptr[i + 1] = kept;
    }
}

/* Two counting sorts: by position into the transpose, then by line in transposing it. */
Sparse triplets_compress(Triplets *triplets, int lines, int width)
{
    Sparse by_position = sparse_new(width, lines, (int)triplets->count);
    for (size_t k = 0; k < triplets->count; k++)
        by_position.indptr[triplets->entries[k].position + 1]++;
    int *next = start_lines(&by_position);
    for (size_t k = 0; k < triplets->count; k++) {
        const int place = next[triplets->entries[k].position]++;
        by_position.indices[place] = triplets->entries[k].line;
        by_position.data[place] = triplets->entries[k].value;
    }
    memory_free(next);
    memory_free(triplets->entries);
    *triplets = (Triplets){0};

    Sparse matrix = sparse_transpose(&by_position);
    sparse_free(&by_position);
    sum_duplicates(&matrix);
    return matrix;
}
