#include "gauss/congruence.h"

#include "base/memory_attempt.h"

/* About 4 GB while the map is being built. */
static const double MOST_TERMS = 1e8;

static int line_length(const Sparse *matrix, int line)
{
    return matrix->indptr[line + 1] - matrix->indptr[line];
}

/* Adds weight * (p q' + q p') for lines p and q of a matrix, or weight * p p' if they are one. */
static void add_outer_product(Triplets *terms, const Sparse *matrix, int p, int q, double weight)
{
    for (int a = matrix->indptr[p]; a < matrix->indptr[p + 1]; a++)
        for (int b = p == q ? a : matrix->indptr[q]; b < matrix->indptr[q + 1]; b++) {
            const int i = matrix->indices[a], j = matrix->indices[b];
            const double copies = p != q && i == j ? 2 : 1;
            triplets_add_symmetric(terms, i, j,
                                   copies * weight * matrix->data[a] * matrix->data[b]);
        }
}

static double count_terms(const Sparse *precision, const Sparse *soft_rows, const Sparse *basis)
{
    double count = 0;
    for (int i = 0; i < precision->lines; i++)
        for (int k = precision->indptr[i]; k < precision->indptr[i + 1]; k++)
            count += (double)line_length(basis, i) * line_length(basis, precision->indices[k]);
    for (int row = 0; row < soft_rows->lines; row++)
        count += (double)line_length(soft_rows, row) * line_length(soft_rows, row) / 2;
    return count;
}

/* H at K = 0, with explicit zeros wherever K or its diagonal reaches. */
static Sparse constant_part(const Sparse *precision, const Sparse *soft_rows,
                            const double *variance, const Sparse *basis)
{
    Triplets terms = {0};
    for (int i = 0; i < precision->lines; i++) {
        add_outer_product(&terms, basis, i, i, 0);
        for (int k = precision->indptr[i]; k < precision->indptr[i + 1]; k++)
            if (precision->indices[k] != i)
                add_outer_product(&terms, basis, i, precision->indices[k], 0);
    }
    for (int row = 0; row < soft_rows->lines; row++)
        add_outer_product(&terms, soft_rows, row, row, 1 / variance[row]);
    return triplets_compress(&terms, basis->width, basis->width);
}

static Sparse linear_part(const Sparse *precision, const Sparse *basis, const Sparse *result)
{
    Triplets weights = {0}, terms = {0};
    for (int i = 0; i < precision->lines; i++)
        for (int k = precision->indptr[i]; k < precision->indptr[i + 1]; k++) {
            terms.count = 0;
            add_outer_product(&terms, basis, i, precision->indices[k], 1);
            for (size_t t = 0; t < terms.count; t++) {
                const struct Triplet term = terms.entries[t];
                triplets_add(&weights, sparse_find(result, term.line, term.position), k,
                             term.value);
            }
        }
    memory_free(terms.entries);
    return triplets_compress(&weights, sparse_entries(result), sparse_entries(precision));
}

bool congruence_analyse(Congruence *congruence, const Sparse *precision, const Constraints *soft,
                        const Sparse *basis, Error *error)
{
    Sparse soft_rows = sparse_multiply(&soft->rows, basis);
    const bool fits = count_terms(precision, &soft_rows, basis) <= MOST_TERMS;
    if (fits) {
        const Sparse result = constant_part(precision, &soft_rows, soft->variance, basis);
        *congruence = (Congruence){.result = result,
                                   .map = linear_part(precision, basis, &result),
                                   .constant = result.data};
        congruence->result.data = NEW(double, sparse_entries(&result));
    }
    sparse_free(&soft_rows);
    return fits || FAIL(error, "the precision with its constraints is too dense for memory; use "
                               "fewer cells, or constraints that each involve fewer");
}

void congruence_free(Congruence *congruence)
{
    sparse_free(&congruence->result);
    sparse_free(&congruence->map);
    memory_free(congruence->constant);
    *congruence = (Congruence){0};
}

void congruence_apply(Congruence *congruence, const double *data)
{
    const Sparse *map = &congruence->map;
    for (int entry = 0; entry < map->lines; entry++) {
        double sum = congruence->constant[entry];
        for (int k = map->indptr[entry]; k < map->indptr[entry + 1]; k++)
            sum += map->data[k] * data[map->indices[k]];
        congruence->result.data[entry] = sum;
    }
}
