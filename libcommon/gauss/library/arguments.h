/* Checks of what a caller passes to the library. A name is the argument's in ragged.h. */
#ifndef RAGGED_GAUSS_LIBRARY_ARGUMENTS_H
#define RAGGED_GAUSS_LIBRARY_ARGUMENTS_H

#include "base/error.h"
#include "gauss/library/ragged.h"
#include "gauss/repeats.h"

enum { ANY_SIZE = -1 };

bool check_given(const void *pointer, const char *name, Error *error);

/* Finite values; the pointer may be NULL if there are none. */
bool check_vector(const double *values, int count, const char *name, Error *error);

/* The shape and the indices; check_matrix adds the values. */
bool check_pattern(const ragged_matrix *matrix, int rows, int columns, const char *name,
                   Error *error);
bool check_matrix(const ragged_matrix *matrix, int rows, int columns, const char *name,
                  Error *error);

/* The caller's arrays, to be read only. */
Sparse view_matrix(const ragged_matrix *matrix);

/* A checked pattern, with zeros. */
Sparse copy_pattern(const ragged_matrix *matrix);

/* Checks a matrix, and puts its values into a pattern that must cover it. The pattern's Repeats,
 * unless NULL, are set too. */
bool copy_values(const ragged_matrix *matrix, const char *name, Sparse *pattern, Repeats *repeats,
                 Error *error);

#endif
