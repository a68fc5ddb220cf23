/* A summary as CSV. An unknown number is an empty field. */
#ifndef RAGGED_RESULTS_SUMMARY_CSV_H
#define RAGGED_RESULTS_SUMMARY_CSV_H

#include "models/bridge/group.h"
#include "results/summary/summary.h"

#include <stdio.h>

/* FOLDER/NAME.csv for each block, with a row for each quantity. Creates the folder. */
bool summary_write_csv(const Summary *summary, const char *folder, Error *error);

/* The header of realtime.csv and one run's rows: the latest month of each factor. `passed_over` is
 * the log odds of a heavier reading, or NaN. */
void summary_print_realtime(const Summary *summary, const char *vintage, const char *panel,
                            double passed_over, FILE *stream);

/* The same for nowcasts.csv: the unpublished periods of the aggregated series and the targets. */
void summary_print_nowcasts(const Summary *summary, const Pooling *pooling, const char *vintage,
                            const char *panel, FILE *stream);

/* Ends a row with the means of a pooled nowcast's members, each after a comma; NaN is empty. */
void summary_print_members(double factor, double bridge, FILE *stream);

#endif
