#include "gauss/cholesky/method.h"

#include "base/memory_attempt.h"

#include <cholmod.h>
#include <math.h>
#include <string.h>

/*
 * CHOLMOD copies its input at every factorisation unless that is an upper triangle in its final
 * order, so the permutation is applied here. The factor is simplicial, which is the faster kind
 * for narrow bands: each column of L starts with its diagonal and is sorted.
 */
typedef struct {
    Cholesky method;
    int size;
    int *order;      /* the line of A that comes j-th */
    Sparse permuted; /* the upper triangle of P A P', in compressed columns */
    int *place;      /* where each entry of A lies in `permuted` */
    double *work;
    cholmod_common common;
    cholmod_factor *factor;
} ByCholmod;

typedef struct {
    int length;
    const int *rows;
    const double *values;
} Column;

static Column factor_column(const ByCholmod *own, int j)
{
    const cholmod_factor *factor = own->factor;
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

/* Takes the order given or the minimum-degree one, whichever fills less. False if too dear. */
static bool choose_order(ByCholmod *own, const Sparse *pattern, double most_cost)
{
    cholmod_common *common = &own->common;
    common->nmethods = 2;
    common->method[0].ordering = CHOLMOD_NATURAL;
    common->method[1].ordering = CHOLMOD_AMD;
    cholmod_sparse lower = view_for_cholmod(pattern, LOWER);
    cholmod_factor *trial = cholmod_analyze(&lower, common);
    if (!trial)
        return false;
    memcpy(own->order, trial->Perm, own->size * sizeof *own->order);
    cholmod_free_factor(&trial, common);
    const double per_line = 35, per_entry = 6, per_flop = 0.3;
    const double cost = per_line * own->size + per_entry * common->lnz + per_flop * common->fl;
    return common->lnz <= MOST_FACTOR_ENTRIES && cost <= most_cost;
}

static void permute_pattern(ByCholmod *own, const Sparse *pattern)
{
    const int size = own->size;
    int *rank = NEW(int, size);
    for (int j = 0; j < size; j++)
        rank[own->order[j]] = j;

    /* Each entry carries its own number through the sort. */
    Triplets triplets = {0};
    for (int i = 0; i < size; i++)
        for (int k = pattern->indptr[i]; k < pattern->indptr[i + 1]; k++)
            triplets_add_symmetric(&triplets, rank[i], rank[pattern->indices[k]], k);
    Sparse lower = triplets_compress(&triplets, size, size);
    own->permuted = sparse_transpose(&lower);
    for (int k = 0; k < sparse_entries(pattern); k++)
        own->place[(int)own->permuted.data[k]] = k;
    sparse_free(&lower);
    memory_free(rank);
}

static bool allocate_factor(ByCholmod *own)
{
    cholmod_common *common = &own->common;
    common->nmethods = 1;
    common->postorder = false;
    cholmod_sparse upper = view_for_cholmod(&own->permuted, UPPER);
    own->factor = cholmod_analyze(&upper, common);
    const size_t size = own->size;
    return own->factor &&
           cholmod_change_factor(CHOLMOD_REAL, true, false, false, true, own->factor, common) &&
           cholmod_allocate_work(size, 2 * size, size, common);
}

static void release_cholmod(void *block)
{
    ByCholmod *own = block;
    cholmod_free_factor(&own->factor, &own->common);
    cholmod_finish(&own->common);
}

static void free_cholmod(Cholesky *cholesky)
{
    ByCholmod *own = (ByCholmod *)cholesky;
    release_cholmod(own);
    sparse_free(&own->permuted);
    memory_free(own->order);
    memory_free(own->place);
    memory_free(own->work);
    memory_free(own);
}

static double diagonal_entry(const Sparse *upper, int j)
{
    return upper->data[upper->indptr[j + 1] - 1];
}

static bool factor_matrix(Cholesky *cholesky, const double *data, int *bad_line)
{
    ByCholmod *own = (ByCholmod *)cholesky;
    const int entries = sparse_entries(&own->permuted);
    for (int k = 0; k < entries; k++)
        own->permuted.data[own->place[k]] = data[k];
    cholmod_sparse upper = view_for_cholmod(&own->permuted, UPPER);
    cholmod_factorize(&upper, own->factor, &own->common);

    for (int j = 0; j < own->size; j++)
        if (j == (int)own->factor->minor ||
            !pivot_is_sound(factor_column(own, j).values[0], diagonal_entry(&own->permuted, j))) {
            *bad_line = own->order[j];
            return false;
        }
    return true;
}

static double log_determinant(const Cholesky *cholesky)
{
    const ByCholmod *own = (const ByCholmod *)cholesky;
    double sum = 0;
    for (int j = 0; j < own->size; j++)
        sum += log(factor_column(own, j).values[0]);
    return 2 * sum;
}

/* x = P' L'^-1 work. */
static void substitute_backward(ByCholmod *own, double *x)
{
    double *work = own->work;
    for (int j = own->size - 1; j >= 0; j--) {
        const Column column = factor_column(own, j);
        double sum = work[j];
        for (int k = column.length - 1; k > 0; k--)
            sum -= column.values[k] * work[column.rows[k]];
        x[own->order[j]] = work[j] = sum / column.values[0];
    }
}

static void solve(Cholesky *cholesky, double *x)
{
    ByCholmod *own = (ByCholmod *)cholesky;
    double *work = own->work;
    for (int j = 0; j < own->size; j++)
        work[j] = x[own->order[j]];
    for (int j = 0; j < own->size; j++) {
        const Column column = factor_column(own, j);
        const double solved = work[j] /= column.values[0];
        for (int k = 1; k < column.length; k++)
            work[column.rows[k]] -= column.values[k] * solved;
    }
    substitute_backward(own, x);
}

static void correlate(Cholesky *cholesky, double *x)
{
    ByCholmod *own = (ByCholmod *)cholesky;
    memcpy(own->work, x, own->size * sizeof *x);
    substitute_backward(own, x);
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

static void selected_inverse(const Cholesky *cholesky, double *data)
{
    const ByCholmod *own = (const ByCholmod *)cholesky;
    const int size = own->size;
    Sparse inverse = sparse_new(size, size, (int)own->factor->nzmax);
    for (int j = 0; j < size; j++) {
        const Column column = factor_column(own, j);
        memcpy(inverse.indices + inverse.indptr[j], column.rows, column.length * sizeof(int));
        inverse.indptr[j + 1] = inverse.indptr[j] + column.length;
    }
    for (int j = size - 1; j >= 0; j--)
        invert_column(&inverse, j, factor_column(own, j));

    const Sparse *permuted = &own->permuted;
    double *selected = NEW(double, sparse_entries(permuted));
    for (int j = 0; j < size; j++)
        for (int k = permuted->indptr[j]; k < permuted->indptr[j + 1]; k++)
            selected[k] = inverse.data[sparse_find(&inverse, permuted->indices[k], j)];
    for (int k = 0; k < sparse_entries(permuted); k++)
        data[k] = selected[own->place[k]];
    memory_free(selected);
    sparse_free(&inverse);
}

Cholesky *cholesky_by_cholmod(const Sparse *pattern, double most_cost)
{
    ByCholmod *own = NEW(ByCholmod, 1);
    own->method = (Cholesky){free_cholmod, factor_matrix, log_determinant,
                             solve,        correlate,     selected_inverse};
    own->size = pattern->lines;
    own->order = NEW(int, pattern->lines);
    own->place = NEW(int, sparse_entries(pattern));
    own->work = NEW(double, pattern->lines);
    cholmod_start(&own->common);
    memory_on_failure(own, release_cholmod);
    own->common.print = 0;
    own->common.supernodal = CHOLMOD_SIMPLICIAL;
    own->common.final_ll = true;
    own->common.grow2 = 0;

    if (choose_order(own, pattern, most_cost)) {
        permute_pattern(own, pattern);
        if (allocate_factor(own))
            return &own->method;
    }
    if (own->common.status == CHOLMOD_OUT_OF_MEMORY)
        memory_fail();
    free_cholmod(&own->method);
    return NULL;
}
