/* The path of a VAR's target at the calendar's frequency, and tables that set it beside others. */
#ifndef RAGGED_RESULTS_GDP_PATH_H
#define RAGGED_RESULTS_GDP_PATH_H

#include "panel/csv/table.h"

#include <stdio.h>

/*
 * Prints gdp.csv from a run's folder: the rows of its target in tables/rolling.csv or, with
 * `by_period`, in tables/missing.csv.
 */
bool gdp_path_print(const char *folder, bool by_period, FILE *stream, Error *error);

/* Prints a gdp.csv beside the rows of `published`, which has the columns date, mean, q05, q95. */
bool gdp_path_compare(const Table *path, const char *published, FILE *stream, Error *error);

#endif
