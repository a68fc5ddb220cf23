/* The group /precision. */
#ifndef RAGGED_GAUSS_GROUPS_PRECISION_H
#define RAGGED_GAUSS_GROUPS_PRECISION_H

#include "gauss/impute.h"
#include "io/store.h"

/* Takes either triangle of K, or both if they agree. */
bool precision_read(const Store *store, Precision *precision, Error *error);
bool precision_write(const Precision *precision, Store *store, Error *error);

/* Sets the message for a K that is not positive definite, naming the series and month if known. */
void precision_explain_failure(const Store *store, int bad_cell, Error *error);

#endif
