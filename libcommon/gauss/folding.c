#include "gauss/folding.h"

#include "base/memory_attempt.h"

#include <math.h>

/* Relative to the two diagonal entries; allows for a product such as G' S G in single precision. */
static const double ASYMMETRY = 1e-6;

Folding folding_analyse(const Sparse *square, Sparse *symmetric)
{
    Triplets entries = {0};
    for (int i = 0; i < square->lines; i++) {
        triplets_add(&entries, i, i, 0);
        for (int k = square->indptr[i]; k < square->indptr[i + 1]; k++)
            triplets_add_symmetric(&entries, i, square->indices[k], 0);
    }
    *symmetric = triplets_compress(&entries, square->lines, square->lines);

    const int count = sparse_entries(symmetric);
    const Folding folding = {NEW(int, count), NEW(int, count)};
    for (int i = 0; i < symmetric->lines; i++)
        for (int k = symmetric->indptr[i]; k < symmetric->indptr[i + 1]; k++) {
            const int j = symmetric->indices[k];
            folding.upper[k] = sparse_find(square, i, j);
            folding.lower[k] = j == i ? -1 : sparse_find(square, j, i);
        }
    return folding;
}

void folding_free(Folding *folding)
{
    memory_free(folding->upper);
    memory_free(folding->lower);
    *folding = (Folding){0};
}

static double value_at(const Sparse *square, int place)
{
    return place < 0 ? 0 : square->data[place];
}

bool has_both_triangles(const Sparse *square, const int *source)
{
    bool upper = false, lower = false;
    for (int i = 0; i < square->lines && !(upper && lower); i++)
        for (int k = square->indptr[i]; (!source || source[i] == i) && k < square->indptr[i + 1];
             k++) {
            upper |= square->indices[k] > i && square->data[k] != 0;
            lower |= square->indices[k] < i && square->data[k] != 0;
        }
    return upper && lower;
}

static double root_of_diagonal(const Sparse *symmetric, int line)
{
    return sqrt(fabs(symmetric->data[symmetric->indptr[line]]));
}

/* The usual case, in one pass: both triangles are there in full, and agree to the last bit. */
static bool fold_exactly(const Folding *folding, const Sparse *square, Sparse *symmetric)
{
    const int count = sparse_entries(symmetric);
    if (sparse_entries(square) != 2 * count - symmetric->lines)
        return false;
    const double *from = square->data;
    for (int k = 0; k < count; k++) {
        symmetric->data[k] = from[folding->upper[k]];
        if (folding->lower[k] >= 0 && from[folding->lower[k]] != symmetric->data[k])
            return false;
    }
    return true;
}

bool folding_apply(const Folding *folding, const Sparse *square, const char *name,
                   Sparse *symmetric, Error *error)
{
    if (fold_exactly(folding, square, symmetric))
        return true;
    const bool both = has_both_triangles(square, NULL);
    for (int k = 0, count = sparse_entries(symmetric); k < count; k++)
        symmetric->data[k] =
            value_at(square, folding->upper[k]) + (both ? 0 : value_at(square, folding->lower[k]));

    for (int i = 0; both && i < symmetric->lines; i++)
        for (int k = symmetric->indptr[i] + 1; k < symmetric->indptr[i + 1]; k++) {
            const int j = symmetric->indices[k];
            const double value = symmetric->data[k], mirror = value_at(square, folding->lower[k]);
            if (value != mirror && fabs(value - mirror) > ASYMMETRY *
                                                              root_of_diagonal(symmetric, i) *
                                                              root_of_diagonal(symmetric, j))
                return FAIL(error,
                            "%s is not symmetric: the two entries between %d and %d (counted from "
                            "0) are %g and %g; give one triangle alone",
                            name, i, j, value, mirror);
        }
    return true;
}
