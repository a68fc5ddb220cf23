#include "gauss/library/arguments.h"

#include "gauss/long_passes.h"

#include <math.h>
#include <string.h>

/* Of rows or of entries. It keeps sums of the two within an int. */
enum { MOST_ITEMS = 500000000 };

bool check_given(const void *pointer, const char *name, Error *error)
{
    return pointer || FAIL(error, "%s is NULL", name);
}

bool check_vector(const double *values, int count, const char *name, Error *error)
{
    if (count > 0 && !check_given(values, name, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(error, "%s[%d] (counted from 0) is %g; it must be finite", name, i,
                        values[i]);
    return true;
}

static bool check_shape(const ragged_matrix *matrix, int rows, int columns, const char *name,
                        Error *error)
{
    if (!check_given(matrix, name, error))
        return false;
    if (matrix->rows < 0 || matrix->columns < 0 || matrix->rows > MOST_ITEMS)
        return FAIL(error, "%s is %d by %d; sizes run from 0 to %d", name, matrix->rows,
                    matrix->columns, MOST_ITEMS);
    rows = rows == ANY_SIZE ? matrix->rows : rows;
    columns = columns == ANY_SIZE ? matrix->columns : columns;
    if (matrix->rows != rows || matrix->columns != columns)
        return FAIL(error, "%s is %d by %d; it must be %d by %d", name, matrix->rows,
                    matrix->columns, rows, columns);
    if (!matrix->indptr)
        return FAIL(error, "%s's indptr is NULL", name);
    return matrix->indices || matrix->indptr[rows] == 0 ||
           FAIL(error, "%s's indices are NULL", name);
}

static bool check_indices(const ragged_matrix *matrix, const char *name, Error *error)
{
    const int *indptr = matrix->indptr, *indices = matrix->indices;
    if (indptr[0] != 0 || indptr[matrix->rows] > MOST_ITEMS)
        return FAIL(error, "%s's indptr runs from %d to %d; it must run from 0 to at most %d", name,
                    indptr[0], indptr[matrix->rows], MOST_ITEMS);
    for (int i = 0; i < matrix->rows; i++)
        if (indptr[i + 1] < indptr[i])
            return FAIL(error, "%s's indptr falls after position %d; it must never fall", name, i);
    for (int i = 0; i < matrix->rows; i++)
        for (int k = indptr[i]; k < indptr[i + 1]; k++) {
            const int column = indices[k], before = k > indptr[i] ? indices[k - 1] : -1;
            if (column < 0 || column >= matrix->columns)
                return FAIL(error, "%s has column %d in row %d, but %d columns; count them from 0",
                            name, column, i, matrix->columns);
            if (column == before)
                return FAIL(error, "%s has column %d twice in row %d (counted from 0); add the two",
                            name, column, i);
            if (column < before)
                return FAIL(error,
                            "%s has column %d after %d in row %d (counted from 0); sort each row",
                            name, column, before, i);
        }
    return true;
}

static bool check_data(const ragged_matrix *matrix, const char *name, Error *error)
{
    const int entries = matrix->indptr[matrix->rows];
    if (entries > 0 && !matrix->data)
        return FAIL(error, "%s's data is NULL", name);
    for (int k = 0; k < entries; k++)
        if (!isfinite(matrix->data[k])) {
            int row = 0;
            while (matrix->indptr[row + 1] <= k)
                row++;
            return FAIL(error, "%s[%d,%d] (counted from 0) is %g; it must be finite", name, row,
                        matrix->indices[k], matrix->data[k]);
        }
    return true;
}

bool check_pattern(const ragged_matrix *matrix, int rows, int columns, const char *name,
                   Error *error)
{
    return check_shape(matrix, rows, columns, name, error) && check_indices(matrix, name, error);
}

bool check_matrix(const ragged_matrix *matrix, int rows, int columns, const char *name,
                  Error *error)
{
    return check_pattern(matrix, rows, columns, name, error) && check_data(matrix, name, error);
}

Sparse view_matrix(const ragged_matrix *matrix)
{
    return (Sparse){matrix->rows, matrix->columns, (int *)matrix->indptr, (int *)matrix->indices,
                    (double *)matrix->data};
}

Sparse copy_pattern(const ragged_matrix *matrix)
{
    const int entries = matrix->indptr[matrix->rows];
    const Sparse copy = sparse_new(matrix->rows, matrix->columns, entries);
    memcpy(copy.indptr, matrix->indptr, (matrix->rows + 1) * sizeof *copy.indptr);
    if (entries > 0)
        memcpy(copy.indices, matrix->indices, entries * sizeof *copy.indices);
    return copy;
}

/* For a matrix that has lost entries, as SciPy's and R's do where arithmetic gives 0. */
static bool spread_values(const ragged_matrix *matrix, const char *name, Sparse *pattern,
                          Error *error)
{
    memset(pattern->data, 0, sparse_entries(pattern) * sizeof *pattern->data);
    for (int i = 0; i < matrix->rows; i++)
        for (int k = matrix->indptr[i]; k < matrix->indptr[i + 1]; k++) {
            const int place = sparse_find(pattern, i, matrix->indices[k]);
            if (place >= 0)
                pattern->data[place] = matrix->data[k];
            else if (matrix->data[k] != 0)
                return FAIL(error,
                            "%s[%d,%d] (counted from 0) is outside the analysed pattern; analyse a "
                            "matrix that has every entry that can occur",
                            name, i, matrix->indices[k]);
        }
    return true;
}

/* The usual case, in one pass. It leaves the naming of a fault to the checks. */
static bool copy_same_pattern(const Sparse *given, Sparse *pattern, Repeats *repeats)
{
    const size_t entries = sparse_entries(pattern);
    if (entries == 0 || !given->indices || !given->data ||
        memcmp(given->indptr, pattern->indptr, (pattern->lines + 1) * sizeof(int)) != 0)
        return false;
    if (repeats)
        return KERNEL_FOR(isa_best(), copy_sources)(given, pattern, repeats);
    return memcmp(given->indices, pattern->indices, entries * sizeof(int)) == 0 &&
           KERNEL_FOR(isa_best(), copy_finite)(given->data, entries, pattern->data);
}

bool copy_values(const ragged_matrix *matrix, const char *name, Sparse *pattern, Repeats *repeats,
                 Error *error)
{
    if (!check_shape(matrix, pattern->lines, pattern->width, name, error))
        return false;
    const Sparse given = view_matrix(matrix);
    if (copy_same_pattern(&given, pattern, repeats))
        return true;
    if (repeats)
        repeats_forget(repeats, pattern->lines);
    return check_indices(matrix, name, error) && check_data(matrix, name, error) &&
           spread_values(matrix, name, pattern, error);
}
