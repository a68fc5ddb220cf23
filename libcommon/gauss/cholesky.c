#include "gauss/cholesky.h"

#include "base/memory_attempt.h"

#include <cholmod.h>
#include <math.h>
#include <string.h>

/* Keeps the factor's int indices far from overflow, and its memory within 6 GB. */
static const double MOST_FACTOR_ENTRIES = 5e8;

/*
 * CHOLMOD copies its input at every factorisation unless that is an upper triangle in its final
 * order, so the permutation is applied here. The factor is simplicial, which is the faster kind
 * for narrow bands: each column of L starts with its diagonal and is sorted.
 */
struct Cholesky {
    int size;
    int *order;      /* the line of A that comes j-th */
    Sparse permuted; /* the upper triangle of P A P', in compressed columns */
    int *place;      /* where each entry of A lies in `permuted` */
    double *work;
    cholmod_common common;
    cholmod_factor *factor;
};

typedef struct {
    int length;
    const int *rows;
    const double *values;
} Column;

static Column factor_column(const Cholesky *cholesky, int j)
{
    const cholmod_factor *factor = cholesky->factor;
    const int start = ((const int *)factor->p)[j];
    return (Column){((const int *)factor->nz)[j], (const int *)factor->i + start,
                    (const double *)factor->x + start};
}

enum { LOWER = -1, UPPER = 1 };

static cholmod_sparse view_for_cholmod(const Sparse *matrix, int triangle)
{
    return (cholmod_sparse){.nrow = matrix->lines,
                            .ncol = matrix->lines,
                            .nzmax = sparse_entries(matrix),
                            .p = matrix->indptr,
                            .i = matrix->indices,
                            .x = matrix->data,
                            .stype = triangle,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

/* Takes the order given or the minimum-degree one, whichever fills less. */
static bool choose_order(Cholesky *cholesky, const Sparse *pattern)
{
    cholmod_common *common = &cholesky->common;
    common->nmethods = 2;
    common->method[0].ordering = CHOLMOD_NATURAL;
    common->method[1].ordering = CHOLMOD_AMD;
    cholmod_sparse lower = view_for_cholmod(pattern, LOWER);
    cholmod_factor *trial = cholmod_analyze(&lower, common);
    if (!trial)
        return false;
    memcpy(cholesky->order, trial->Perm, cholesky->size * sizeof *cholesky->order);
    cholmod_free_factor(&trial, common);
    return common->lnz <= MOST_FACTOR_ENTRIES;
}

static void permute_pattern(Cholesky *cholesky, const Sparse *pattern)
{
    const int size = cholesky->size;
    int *rank = NEW(int, size);
    for (int j = 0; j < size; j++)
        rank[cholesky->order[j]] = j;

    /* Each entry carries its own number through the sort. */
    Triplets triplets = {0};
    for (int i = 0; i < size; i++)
        for (int k = pattern->indptr[i]; k < pattern->indptr[i + 1]; k++)
            triplets_add_symmetric(&triplets, rank[i], rank[pattern->indices[k]], k);
    Sparse lower = triplets_compress(&triplets, size, size);
    cholesky->permuted = sparse_transpose(&lower);
    for (int k = 0; k < sparse_entries(pattern); k++)
        cholesky->place[(int)cholesky->permuted.data[k]] = k;
    sparse_free(&lower);
    memory_free(rank);
}

static bool allocate_factor(Cholesky *cholesky)
{
    cholmod_common *common = &cholesky->common;
    common->nmethods = 1;
    common->postorder = false;
    cholmod_sparse upper = view_for_cholmod(&cholesky->permuted, UPPER);
    cholesky->factor = cholmod_analyze(&upper, common);
    const size_t size = cholesky->size;
    return cholesky->factor &&
           cholmod_change_factor(CHOLMOD_REAL, true, false, false, true, cholesky->factor,
                                 common) &&
           cholmod_allocate_work(size, 2 * size, size, common);
}

static void release_cholmod(void *block)
{
    Cholesky *cholesky = block;
    cholmod_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_finish(&cholesky->common);
}

Cholesky *cholesky_analyse(const Sparse *pattern, Error *error)
{
    Cholesky *cholesky = NEW(Cholesky, 1);
    cholesky->size = pattern->lines;
    cholesky->order = NEW(int, pattern->lines);
    cholesky->place = NEW(int, sparse_entries(pattern));
    cholesky->work = NEW(double, pattern->lines);
    cholmod_start(&cholesky->common);
    memory_on_failure(cholesky, release_cholmod);
    cholesky->common.print = 0;
    cholesky->common.supernodal = CHOLMOD_SIMPLICIAL;
    cholesky->common.final_ll = true;
    cholesky->common.grow2 = 0;

    if (choose_order(cholesky, pattern)) {
        permute_pattern(cholesky, pattern);
        if (allocate_factor(cholesky))
            return cholesky;
    }
    if (cholesky->common.status == CHOLMOD_OUT_OF_MEMORY)
        memory_fail();
    error_set(error,
              "the Cholesky factor of %d cells is too large for memory; use fewer cells or a "
              "sparser matrix",
              pattern->lines);
    cholesky_free(cholesky);
    return NULL;
}

void cholesky_free(Cholesky *cholesky)
{
    if (!cholesky)
        return;
    release_cholmod(cholesky);
    sparse_free(&cholesky->permuted);
    memory_free(cholesky->order);
    memory_free(cholesky->place);
    memory_free(cholesky->work);
    memory_free(cholesky);
}

static bool pivot_is_sound(const Cholesky *cholesky, int j)
{
    const double root = factor_column(cholesky, j).values[0];
    const double diagonal = cholesky->permuted.data[cholesky->permuted.indptr[j + 1] - 1];
    return isfinite(root) && root * root > SMALLEST_PIVOT * diagonal;
}

bool cholesky_factor(Cholesky *cholesky, const double *data, int *bad_line)
{
    const int entries = sparse_entries(&cholesky->permuted);
    for (int k = 0; k < entries; k++)
        cholesky->permuted.data[cholesky->place[k]] = data[k];
    cholmod_sparse upper = view_for_cholmod(&cholesky->permuted, UPPER);
    cholmod_factorize(&upper, cholesky->factor, &cholesky->common);

    for (int j = 0; j < cholesky->size; j++)
        if (j == (int)cholesky->factor->minor || !pivot_is_sound(cholesky, j)) {
            *bad_line = cholesky->order[j];
            return false;
        }
    return true;
}

double cholesky_log_determinant(const Cholesky *cholesky)
{
    double sum = 0;
    for (int j = 0; j < cholesky->size; j++)
        sum += log(factor_column(cholesky, j).values[0]);
    return 2 * sum;
}

/* x = P' L'^-1 work. */
static void substitute_backward(Cholesky *cholesky, double *x)
{
    double *work = cholesky->work;
    for (int j = cholesky->size - 1; j >= 0; j--) {
        const Column column = factor_column(cholesky, j);
        double sum = work[j];
        for (int k = column.length - 1; k > 0; k--)
            sum -= column.values[k] * work[column.rows[k]];
        x[cholesky->order[j]] = work[j] = sum / column.values[0];
    }
}

void cholesky_solve(Cholesky *cholesky, double *x)
{
    double *work = cholesky->work;
    for (int j = 0; j < cholesky->size; j++)
        work[j] = x[cholesky->order[j]];
    for (int j = 0; j < cholesky->size; j++) {
        const Column column = factor_column(cholesky, j);
        const double solved = work[j] /= column.values[0];
        for (int k = 1; k < column.length; k++)
            work[column.rows[k]] -= column.values[k] * solved;
    }
    substitute_backward(cholesky, x);
}

void cholesky_correlate(Cholesky *cholesky, double *x)
{
    memcpy(cholesky->work, x, cholesky->size * sizeof *x);
    substitute_backward(cholesky, x);
}

/*
 * Takahashi's recursion for S = (L L')^-1, from S L = L'^-1:
 *     S(i,j) = (1{i = j} / L(j,j) - sum over k > j of S(i,k) L(k,j)) / L(j,j),  i >= j.
 * The rows of column j form a clique of L, so every S(i,k) it needs is in a later column.
 */
static void invert_column(Sparse *inverse, int j, Column column)
{
    double *result = inverse->data + inverse->indptr[j];
    for (int a = 1; a < column.length; a++) {
        int k = inverse->indptr[column.rows[a]];
        result[a] -= inverse->data[k] * column.values[a];
        for (int b = a + 1; b < column.length; b++) {
            while (inverse->indices[k] != column.rows[b])
                k++;
            result[a] -= inverse->data[k] * column.values[b];
            result[b] -= inverse->data[k] * column.values[a];
        }
    }
    result[0] = 1 / column.values[0];
    for (int a = 1; a < column.length; a++) {
        result[a] /= column.values[0];
        result[0] -= result[a] * column.values[a];
    }
    result[0] /= column.values[0];
}

void cholesky_selected_inverse(const Cholesky *cholesky, double *data)
{
    const int size = cholesky->size;
    Sparse inverse = sparse_new(size, size, (int)cholesky->factor->nzmax);
    for (int j = 0; j < size; j++) {
        const Column column = factor_column(cholesky, j);
        memcpy(inverse.indices + inverse.indptr[j], column.rows, column.length * sizeof(int));
        inverse.indptr[j + 1] = inverse.indptr[j] + column.length;
    }
    for (int j = size - 1; j >= 0; j--)
        invert_column(&inverse, j, factor_column(cholesky, j));

    const Sparse *permuted = &cholesky->permuted;
    double *selected = NEW(double, sparse_entries(permuted));
    for (int j = 0; j < size; j++)
        for (int k = permuted->indptr[j]; k < permuted->indptr[j + 1]; k++)
            selected[k] = inverse.data[sparse_find(&inverse, permuted->indices[k], j)];
    for (int k = 0; k < sparse_entries(permuted); k++)
        data[k] = selected[cholesky->place[k]];
    memory_free(selected);
    sparse_free(&inverse);
}
