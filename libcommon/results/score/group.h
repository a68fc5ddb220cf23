/* The groups /scores, /scores_by_horizon and /quarterly_scores. */
#ifndef RAGGED_RESULTS_SCORE_GROUP_H
#define RAGGED_RESULTS_SCORE_GROUP_H

#include "io/store.h"
#include "results/score/quarter_scores.h"

/* Into the group of its key. Also sets the root attribute simulated. */
bool scores_write(const Scores *scores, Store *store, Error *error);
bool quarter_scores_write(const QuarterScores *scores, Store *store, Error *error);

/* Older files lack the first, and a study without a quarterly series the second. */
bool scores_have_horizons(const Store *store);
bool scores_have_quarters(const Store *store);

/* NULL on failure. */
Scores *scores_read(const Store *store, Error *error);
Scores *scores_read_by_horizon(const Store *store, Error *error);
QuarterScores *quarter_scores_read(const Store *store, Error *error);

#endif
