#include "gauss/constraints.h"

#include "base/memory.h"
#include "gauss/cholesky.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* How closely a hard row must hold: absolutely, or relative to its terms where they exceed 1. */
static const double TOLERANCE = 1e-10;

enum { REFINEMENTS = 4, MOST_ROWS_NAMED = 6 };

/* The independent hard rows A, with the factor of A A'. */
typedef struct {
    Sparse rows;
    int *numbers; /* of those rows among all the constraints */
    Cholesky *gram;
    double *weights; /* workspace, one for each row */
} Independent;

void constraints_free(Constraints *constraints)
{
    sparse_free(&constraints->rows);
    free(constraints->z);
    free(constraints->variance);
    *constraints = (Constraints){0};
}

static Sparse gram_matrix(const Sparse *rows)
{
    Sparse columns = sparse_transpose(rows);
    Triplets products = {0};
    for (int cell = 0; cell < columns.lines; cell++)
        for (int a = columns.indptr[cell]; a < columns.indptr[cell + 1]; a++)
            for (int b = a; b < columns.indptr[cell + 1]; b++)
                triplets_add(&products, columns.indices[a], columns.indices[b],
                             columns.data[a] * columns.data[b]);
    sparse_free(&columns);
    return triplets_compress(&products, rows->lines, rows->lines);
}

static bool nearly_dependent(int row, Error *error)
{
    return FAIL(error,
                "hard constraint %d (counted from 0) is almost, but not exactly, a combination of "
                "others; remove it or give it a variance",
                row);
}

static bool factor_gram(Independent *independent, Error *error)
{
    Sparse gram = gram_matrix(&independent->rows);
    independent->gram = cholesky_analyse(&gram, error);
    int bad = 0;
    const bool ok = independent->gram && (cholesky_factor(independent->gram, gram.data, &bad) ||
                                          nearly_dependent(independent->numbers[bad], error));
    sparse_free(&gram);
    return ok;
}

/* origin = A' (A A')^-1 z, refined because A A' squares the condition number. */
static void find_origin(Independent *independent, const double *z, double *origin)
{
    const Sparse *rows = &independent->rows;
    for (int cell = 0; cell < rows->width; cell++)
        origin[cell] = 0;
    for (int pass = 0; pass < REFINEMENTS; pass++) {
        for (int i = 0; i < rows->lines; i++)
            independent->weights[i] = z[independent->numbers[i]] - sparse_dot(rows, i, origin);
        cholesky_solve(independent->gram, independent->weights);
        for (int i = 0; i < rows->lines; i++)
            sparse_add_line(rows, i, independent->weights[i], origin);
    }
}

static bool row_holds(const Constraints *constraints, int row, const double *x)
{
    const Sparse *rows = &constraints->rows;
    double size = 0;
    for (int k = rows->indptr[row]; k < rows->indptr[row + 1]; k++)
        size += fabs(rows->data[k] * x[rows->indices[k]]);
    return fabs(sparse_dot(rows, row, x) - constraints->z[row]) <= TOLERANCE * fmax(size, 1);
}

/* Lists the independent rows of which a redundant one is a combination. */
static void list_sources(Independent *independent, const Sparse *rows, int row, char *text,
                         size_t size)
{
    const int count = independent->rows.lines;
    double *dense = NEW(double, rows->width), *weights = independent->weights, largest = 0;
    sparse_add_line(rows, row, 1, dense);
    for (int i = 0; i < count; i++)
        weights[i] = sparse_dot(&independent->rows, i, dense);
    free(dense);
    cholesky_solve(independent->gram, weights);
    for (int i = 0; i < count; i++)
        largest = fmax(largest, fabs(weights[i]));

    for (int i = 0, named = 0, length = 0; i < count && named <= MOST_ROWS_NAMED; i++) {
        if (fabs(weights[i]) <= 1e-8 * largest)
            continue;
        if (named++ == MOST_ROWS_NAMED)
            (void)snprintf(text + length, size - length, " and more");
        else
            length += snprintf(text + length, size - length, "%s%d", length ? ", " : "",
                               independent->numbers[i]);
    }
}

static bool explain_broken_row(Independent *independent, const Constraints *constraints, int row,
                               const double *origin, Error *error)
{
    for (int i = 0; i < independent->rows.lines; i++)
        if (independent->numbers[i] == row)
            return nearly_dependent(row, error);
    char sources[128] = "";
    list_sources(independent, &constraints->rows, row, sources, sizeof sources);
    if (!*sources)
        return FAIL(error,
                    "hard constraint %d (counted from 0) involves no cell but asks for %.12g; "
                    "remove it",
                    row, constraints->z[row]);
    return FAIL(error,
                "hard constraint %d (counted from 0) contradicts %s: it asks for %.12g where "
                "%.12g is implied; correct one of them or give it a variance",
                row, sources, constraints->z[row], sparse_dot(&constraints->rows, row, origin));
}

/* Finds the null space of the hard rows, and returns those that it took as independent. */
static Independent reduce_hard_rows(const Constraints *constraints, NullSpace *space)
{
    int *numbers = NEW(int, constraints->rows.lines), count = 0, rank = 0;
    for (int row = 0; row < constraints->rows.lines; row++)
        if (constraints->variance[row] == 0)
            numbers[count++] = row;
    Sparse hard = sparse_select(&constraints->rows, numbers, count);
    *space = null_space_find(&hard);
    sparse_free(&hard);
    for (int i = 0; i < count; i++)
        if (space->independent[i])
            numbers[rank++] = numbers[i];
    return (Independent){.rows = sparse_select(&constraints->rows, numbers, rank),
                         .numbers = numbers,
                         .weights = NEW(double, rank)};
}

bool constraints_solve(const Constraints *constraints, NullSpace *space, double *origin,
                       Error *error)
{
    Independent independent = reduce_hard_rows(constraints, space);
    bool ok = factor_gram(&independent, error);
    if (ok)
        find_origin(&independent, constraints->z, origin);
    for (int row = 0; ok && row < constraints->rows.lines; row++)
        if (constraints->variance[row] == 0 && !row_holds(constraints, row, origin))
            ok = explain_broken_row(&independent, constraints, row, origin, error);

    sparse_free(&independent.rows);
    cholesky_free(independent.gram);
    free(independent.numbers);
    free(independent.weights);
    if (!ok)
        null_space_free(space);
    return ok;
}
