/* Weekly indexes of activity beside weekly GDP. */
#ifndef RAGGED_RESULTS_GDP_INDEXES_H
#define RAGGED_RESULTS_GDP_INDEXES_H

#include "panel/csv/table.h"

#include <stdio.h>

/*
 * `path` is a gdp.csv. Each file has the dates and values of a daily or weekly index, named as it
 * is. It is averaged with the weights of growth over 13 weeks. Prints the table of them all or,
 * with `correlations`, how each goes with GDP.
 */
bool gdp_indexes_print(const Table *path, const Names *files, bool correlations, FILE *stream,
                       Error *error);

#endif
