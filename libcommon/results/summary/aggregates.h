/* The series of lower frequency at their own frequency, added up draw by draw. */
#ifndef RAGGED_RESULTS_SUMMARY_AGGREGATES_H
#define RAGGED_RESULTS_SUMMARY_AGGREGATES_H

#include "models/chains/stored.h"
#include "results/summary/summary.h"

/*
 * Appends two blocks in transformed units, to a summary that has its missing cells and room.
 * "aggregate" has each period, published or not, and its level. "rolling" has each row: the weights
 * of the row's period, moved back so that they end in that row.
 */
bool aggregates_add(Summary *summary, const StoredArray *y_missing, Error *error);

/* What was published for a quantity of either block, or NaN. */
double aggregate_published(const Summary *summary, const Block *block, int quantity);

#endif
