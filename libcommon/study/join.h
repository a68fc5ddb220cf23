/* The runs' tables as one. */
#ifndef RAGGED_STUDY_JOIN_H
#define RAGGED_STUDY_JOIN_H

#include "base/error.h"
#include "io/names.h"

/*
 * Writes CSV files that share a header, and whose first columns are the vintage and the panel, as
 * one table. Notes the runs that it held before and no longer does.
 */
bool join_tables(const char *table, const Names *parts, Error *error);

#endif
