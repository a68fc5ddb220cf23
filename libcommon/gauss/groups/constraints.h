/* The group /constraints. */
#ifndef RAGGED_GAUSS_GROUPS_CONSTRAINTS_H
#define RAGGED_GAUSS_GROUPS_CONSTRAINTS_H

#include "gauss/constraints.h"
#include "io/store.h"

/* A store without the group has no constraints: the result then has no rows. */
bool constraints_read(const Store *store, int n_cells, Constraints *constraints, Error *error);
bool constraints_write(const Constraints *constraints, Store *store, Error *error);

#endif
