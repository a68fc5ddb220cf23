/* The runs' tables as one. */
#ifndef RAGGED_STUDY_JOIN_H
#define RAGGED_STUDY_JOIN_H

#include "base/error.h"
#include "io/names.h"

/*
 * Writes CSV files as one table, under the header of the last. Of realtime.csv, which has every
 * run, it notes the runs that it held before and no longer does.
 */
bool join_tables(const char *table, const Names *parts, Error *error);

#endif
