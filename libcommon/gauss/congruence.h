/* H = B' (K + S' O^-1 S) B, for a K that changes its values while B and the soft rows stay. */
#ifndef RAGGED_GAUSS_CONGRUENCE_H
#define RAGGED_GAUSS_CONGRUENCE_H

#include "gauss/constraints.h"

typedef struct {
    Sparse result;    /* H, symmetric */
    Sparse map;       /* a line for each entry of H: its weights on the entries of K */
    double *constant; /* what the soft rows add to each entry of H */
} Congruence;

/* The pattern of H covers every pair of coordinates that share a cell. */
bool congruence_analyse(Congruence *congruence, const Sparse *precision, const Constraints *soft,
                        const Sparse *basis, Error *error);
void congruence_free(Congruence *congruence);

/* Fills in H from the values of K. */
void congruence_apply(Congruence *congruence, const double *data);

#endif
