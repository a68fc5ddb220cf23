/* Arrays of one group that a struct holds, listed once for both its writer and its reader. */
#ifndef RAGGED_IO_FIELDS_H
#define RAGGED_IO_FIELDS_H

#include "io/array.h"

/* One of `doubles` and `ints` is set, and has room for the shape. Lists end in {0}. */
typedef struct {
    const char *name, *axes;
    Shape shape;
    double *doubles;
    int *ints;
} Field;

/* The group's axes must have been written. */
bool fields_write(Store *store, const char *group, const Field *fields, Error *error);

bool fields_read(const Store *store, const char *group, const Field *fields, Error *error);

#endif
