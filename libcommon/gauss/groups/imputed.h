/* The group /imputed. */
#ifndef RAGGED_GAUSS_GROUPS_IMPUTED_H
#define RAGGED_GAUSS_GROUPS_IMPUTED_H

#include "gauss/impute.h"
#include "io/store.h"

/*
 * Only the mean must be there. Without the others, the variances are 0, there are no draws and
 * the log densities are NaN.
 */
bool imputed_read(const Store *store, int n_cells, Imputed *imputed, Error *error);
bool imputed_write(const Imputed *imputed, Store *store, Error *error);

#endif
