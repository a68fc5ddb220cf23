/*
 * By the method of multipliers. Each row is loosened by a small extra variance e, so that K + M' W
 * M with W = (V + e)^-1 can be factored as K is, and shifting z by e times the last multipliers
 * takes the looseness out again. Each pass gains about as many digits as LOOSENESS has.
 */
#include "results/news/saddle.h"

#include "base/memory.h"
#include "gauss/cholesky.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Relative to the row's variance given all other unknowns. */
static const double LOOSENESS = 1e-5;

/* Of the rows' residuals, relative to the largest unknown. */
static const double CONVERGED = 1e-12, CONTRADICTED = 1e-6;

enum { MOST_PASSES = 50 };

struct Saddle {
    Sparse rows;
    double *variance, *looseness, *multipliers; /* [row] */
    double *diagonal, *rhs;                     /* [unknown] */
    Triplets entries;                           /* of the matrix, until its pattern is known */
    Sparse matrix;
    Cholesky *cholesky;
    Arena arena;
};

Saddle *saddle_new(Sparse rows, double *variance)
{
    Saddle *s = NEW(Saddle, 1);
    s->rows = rows;
    s->variance = arena_adopt(&s->arena, variance);
    s->looseness = ARENA_NEW(&s->arena, double, rows.lines);
    s->multipliers = ARENA_NEW(&s->arena, double, rows.lines);
    s->diagonal = ARENA_NEW(&s->arena, double, rows.width);
    s->rhs = ARENA_NEW(&s->arena, double, rows.width);
    return s;
}

void saddle_free(Saddle *saddle)
{
    if (!saddle)
        return;
    cholesky_free(saddle->cholesky);
    sparse_free(&saddle->matrix);
    sparse_free(&saddle->rows);
    arena_free(&saddle->arena);
    free(saddle);
}

static void add_entry(Saddle *s, int i, int j, double value)
{
    if (s->matrix.data)
        s->matrix.data[sparse_find(&s->matrix, i < j ? i : j, i < j ? j : i)] += value;
    else
        triplets_add_symmetric(&s->entries, i, j, value);
}

void saddle_add(Saddle *saddle, int i, int j, double value)
{
    if (i == j)
        saddle->diagonal[i] += value;
    add_entry(saddle, i, j, value);
}

/* 0 for an exact row whose weights are all 0. */
static double row_precision(const Saddle *s, int row)
{
    const double variance = s->variance[row] + s->looseness[row];
    return variance > 0 ? 1 / variance : 0;
}

static void add_row(Saddle *s, int row)
{
    const int begin = s->rows.indptr[row], end = s->rows.indptr[row + 1], *at = s->rows.indices;
    const double *weight = s->rows.data;
    s->looseness[row] = 0;
    for (int k = begin; k < end; k++)
        s->looseness[row] += LOOSENESS * weight[k] * weight[k] / s->diagonal[at[k]];
    for (int k = begin; k < end; k++)
        for (int j = begin; j <= k; j++)
            add_entry(s, at[j], at[k], row_precision(s, row) * weight[j] * weight[k]);
}

bool saddle_factor(Saddle *saddle, Error *error)
{
    const int unknowns = saddle->rows.width;
    for (int row = 0; row < saddle->rows.lines; row++)
        add_row(saddle, row);
    if (!saddle->matrix.data) {
        saddle->matrix = triplets_compress(&saddle->entries, unknowns, unknowns);
        saddle->cholesky = cholesky_analyse(&saddle->matrix, error);
    }
    int bad_line;
    const bool ok = saddle->cholesky &&
                    (cholesky_factor(saddle->cholesky, saddle->matrix.data, &bad_line) ||
                     FAIL(error, "its mean parameters and volatilities give a precision that is "
                                 "not positive definite; check that the run converged"));
    memset(saddle->matrix.data, 0, sparse_entries(&saddle->matrix) * sizeof(double));
    memset(saddle->diagonal, 0, unknowns * sizeof(double));
    return ok;
}

/* Sets x and the multipliers anew. Returns the largest residual of a row, relative to x. */
static double pass(Saddle *s, const double *z, double *x)
{
    memcpy(x, s->rhs, s->rows.width * sizeof *x);
    for (int row = 0; row < s->rows.lines; row++)
        sparse_add_line(&s->rows, row,
                        row_precision(s, row) * (z[row] - s->looseness[row] * s->multipliers[row]),
                        x);
    cholesky_solve(s->cholesky, x);
    double residual = 0, largest = 0;
    for (int row = 0; row < s->rows.lines; row++) {
        const double miss =
            sparse_dot(&s->rows, row, x) - z[row] - s->variance[row] * s->multipliers[row];
        const double step = row_precision(s, row) * miss;
        s->multipliers[row] += step;
        residual = fmax(residual, fabs(s->looseness[row] * step));
    }
    for (int i = 0; residual > 0 && i < s->rows.width; i++)
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    return residual > 0 ? residual / largest : 0;
}

bool saddle_solve(Saddle *saddle, double *b, double *z)
{
    memcpy(saddle->rhs, b, saddle->rows.width * sizeof *b);
    memset(saddle->multipliers, 0, saddle->rows.lines * sizeof *z);
    double residual = INFINITY;
    for (int passes = 0; passes < MOST_PASSES && residual > CONVERGED; passes++)
        residual = pass(saddle, z, b);
    memcpy(z, saddle->multipliers, saddle->rows.lines * sizeof *z);
    return residual < CONTRADICTED;
}
