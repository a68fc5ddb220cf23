/* Linear information on the cells (section 2.2 of Chan, Poon and Zhu 2023). */
#ifndef RAGGED_GAUSS_CONSTRAINTS_H
#define RAGGED_GAUSS_CONSTRAINTS_H

#include "base/error.h"
#include "gauss/null_space.h"

/* z = M x + e, with independent e ~ N(0, variance); a row of variance 0 is hard. */
typedef struct {
    Sparse rows; /* M */
    double *z, *variance;
} Constraints;

void constraints_free(Constraints *constraints);

/* A copy of the rows that are not hard. */
Constraints constraints_select_soft(const Constraints *constraints);

/* What M and the variances determine, so that z may change. */
typedef struct HardRows HardRows;

/* Also finds the null space. Fails if a row is almost a combination of others. */
HardRows *hard_rows_analyse(const Constraints *constraints, NullSpace *space, Error *error);
void hard_rows_free(HardRows *hard);

/* The origin for the constraints' present z, as below. Allocates nothing. */
bool hard_rows_solve(HardRows *hard, const Constraints *constraints, double *origin, Error *error);

/*
 * Both in turn. Describes the x that meet the hard rows as origin + B u, where the origin (one
 * value for each cell) is the shortest of them. Fails, naming the rows, if there is no such x.
 */
bool constraints_solve(const Constraints *constraints, NullSpace *space, double *origin,
                       Error *error);

#endif
