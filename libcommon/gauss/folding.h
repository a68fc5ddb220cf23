/* A symmetric matrix from a square one that holds either triangle, or both if they agree. */
#ifndef RAGGED_GAUSS_FOLDING_H
#define RAGGED_GAUSS_FOLDING_H

#include "base/error.h"
#include "gauss/sparse.h"

/* Whether it has entries other than 0 both above and below the diagonal. `source` is that of its
 * Repeats, or NULL. */
bool has_both_triangles(const Sparse *square, const int *source);

/* For each entry of the symmetric matrix, its places in the square one; -1 where it has none. */
typedef struct {
    int *upper, *lower;
} Folding;

/* Also makes the symmetric matrix's pattern, which includes the diagonal. */
Folding folding_analyse(const Sparse *square, Sparse *symmetric);
void folding_free(Folding *folding);

/* Sets the symmetric matrix's values. The name is for the message if the triangles disagree. */
bool folding_apply(const Folding *folding, const Sparse *square, const char *name,
                   Sparse *symmetric, Error *error);

#endif
