/* Scores and nowcasts as CSV and as tables. */
#ifndef RAGGED_RESULTS_SCORE_TEXT_H
#define RAGGED_RESULTS_SCORE_TEXT_H

#include "results/score/period_scores.h"

#include <stdio.h>

/* FOLDER/scores.csv or scores_by_horizon.csv, by its key. */
bool scores_write_csv(const Scores *scores, const char *folder, Error *error);

/* FOLDER/nowcasts.csv: the months. */
bool record_write_csv(const Record *record, const char *folder, Error *error);

/* FOLDER/quarterly_scores.csv and quarterly_nowcasts.csv, or the same for monthly; by days, only
 * the scores. */
bool period_scores_write_csv(const PeriodScores *scores, const Record *record, const char *folder,
                             Error *error);

/* All series together, and each horizon if there are several. */
void scores_print_table(const Scores *by_series, const Scores *by_horizon, FILE *stream);

/* Leaves out the second sample where it is the first. */
void period_scores_print_table(const PeriodScores *scores, FILE *stream);

#endif
