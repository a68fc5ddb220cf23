#include "gauss/constraints.h"

#include "base/memory_attempt.h"
#include "gauss/cholesky.h"

#include <math.h>
#include <stdio.h>

/* How closely a hard row must hold: absolutely, or relative to its terms where they exceed 1. */
static const double TOLERANCE = 1e-10;

enum { REFINEMENTS = 4, MOST_ROWS_NAMED = 6 };

/* The independent hard rows A, with the factor of A A'. */
struct HardRows {
    Sparse rows;
    int *numbers; /* of those rows among all the constraints */
    Cholesky *gram;
    double *weights; /* workspace, one for each row */
};

Constraints constraints_select_soft(const Constraints *constraints)
{
    const int rows = constraints->rows.lines;
    Constraints soft = {.z = NEW(double, rows), .variance = NEW(double, rows)};
    int *numbers = NEW(int, rows), count = 0;
    for (int row = 0; row < rows; row++)
        if (constraints->variance[row] > 0) {
            soft.z[count] = constraints->z[row];
            soft.variance[count] = constraints->variance[row];
            numbers[count++] = row;
        }
    soft.rows = sparse_select(&constraints->rows, numbers, count);
    memory_free(numbers);
    return soft;
}

void constraints_free(Constraints *constraints)
{
    sparse_free(&constraints->rows);
    memory_free(constraints->z);
    memory_free(constraints->variance);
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

static bool factor_gram(HardRows *hard, Error *error)
{
    Sparse gram = gram_matrix(&hard->rows);
    hard->gram = cholesky_analyse(&gram, error);
    int bad = 0;
    const bool ok = hard->gram && (cholesky_factor(hard->gram, gram.data, &bad) ||
                                   nearly_dependent(hard->numbers[bad], error));
    sparse_free(&gram);
    return ok;
}

/* origin = A' (A A')^-1 z, refined because A A' squares the condition number. */
static void find_origin(HardRows *hard, const double *z, double *origin)
{
    const Sparse *rows = &hard->rows;
    for (int cell = 0; cell < rows->width; cell++)
        origin[cell] = 0;
    for (int pass = 0; pass < REFINEMENTS; pass++) {
        for (int i = 0; i < rows->lines; i++)
            hard->weights[i] = z[hard->numbers[i]] - sparse_dot(rows, i, origin);
        cholesky_solve(hard->gram, hard->weights);
        for (int i = 0; i < rows->lines; i++)
            sparse_add_line(rows, i, hard->weights[i], origin);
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

static double product_of_rows(const Sparse *rows, int first, int second)
{
    double sum = 0;
    for (int k = rows->indptr[first]; k < rows->indptr[first + 1]; k++) {
        const int match = sparse_find(rows, second, rows->indices[k]);
        sum += match < 0 ? 0 : rows->data[k] * rows->data[match];
    }
    return sum;
}

/* Lists the independent rows of which a redundant one is a combination. */
static void list_sources(HardRows *hard, const Sparse *rows, int row, char *text, size_t size)
{
    const int count = hard->rows.lines;
    double *weights = hard->weights, largest = 0;
    for (int i = 0; i < count; i++)
        weights[i] = product_of_rows(rows, hard->numbers[i], row);
    cholesky_solve(hard->gram, weights);
    for (int i = 0; i < count; i++)
        largest = fmax(largest, fabs(weights[i]));

    for (int i = 0, named = 0, length = 0; i < count && named <= MOST_ROWS_NAMED; i++) {
        if (fabs(weights[i]) <= 1e-8 * largest)
            continue;
        if (named++ == MOST_ROWS_NAMED)
            (void)snprintf(text + length, size - length, " and more");
        else
            length += snprintf(text + length, size - length, "%s%d", length ? ", " : "",
                               hard->numbers[i]);
    }
}

static bool explain_broken_row(HardRows *hard, const Constraints *constraints, int row,
                               const double *origin, Error *error)
{
    for (int i = 0; i < hard->rows.lines; i++)
        if (hard->numbers[i] == row)
            return nearly_dependent(row, error);
    char sources[128] = "";
    list_sources(hard, &constraints->rows, row, sources, sizeof sources);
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

HardRows *hard_rows_analyse(const Constraints *constraints, NullSpace *space, Error *error)
{
    int *numbers = NEW(int, constraints->rows.lines), count = 0, rank = 0;
    for (int row = 0; row < constraints->rows.lines; row++)
        if (constraints->variance[row] == 0)
            numbers[count++] = row;
    Sparse rows = sparse_select(&constraints->rows, numbers, count);
    *space = null_space_find(&rows);
    sparse_free(&rows);
    for (int i = 0; i < count; i++)
        if (space->independent[i])
            numbers[rank++] = numbers[i];

    HardRows *hard = NEW(HardRows, 1);
    *hard = (HardRows){.rows = sparse_select(&constraints->rows, numbers, rank),
                       .numbers = numbers,
                       .weights = NEW(double, rank)};
    if (factor_gram(hard, error))
        return hard;
    hard_rows_free(hard);
    null_space_free(space);
    return NULL;
}

void hard_rows_free(HardRows *hard)
{
    if (!hard)
        return;
    sparse_free(&hard->rows);
    cholesky_free(hard->gram);
    memory_free(hard->numbers);
    memory_free(hard->weights);
    memory_free(hard);
}

bool hard_rows_solve(HardRows *hard, const Constraints *constraints, double *origin, Error *error)
{
    find_origin(hard, constraints->z, origin);
    for (int row = 0; row < constraints->rows.lines; row++)
        if (constraints->variance[row] == 0 && !row_holds(constraints, row, origin))
            return explain_broken_row(hard, constraints, row, origin, error);
    return true;
}

bool constraints_solve(const Constraints *constraints, NullSpace *space, double *origin,
                       Error *error)
{
    HardRows *hard = hard_rows_analyse(constraints, space, error);
    const bool ok = hard && hard_rows_solve(hard, constraints, origin, error);
    hard_rows_free(hard);
    if (!ok)
        null_space_free(space);
    return ok;
}
