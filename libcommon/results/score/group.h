/* The groups /scores and /scores_by_horizon, and those of period_scores_name. */
#ifndef RAGGED_RESULTS_SCORE_GROUP_H
#define RAGGED_RESULTS_SCORE_GROUP_H

#include "io/store.h"
#include "results/score/period_scores.h"

/* Into the group of its key. Also sets the root attribute simulated. */
bool scores_write(const Scores *scores, Store *store, Error *error);
bool period_scores_write(const PeriodScores *scores, Store *store, Error *error);

/* Older files lack the first, and a study without a series of that cadence the second. */
bool scores_have_horizons(const Store *store);
bool scores_have_periods(const Store *store, Cadence cadence, Clock clock);

/* NULL on failure. */
Scores *scores_read(const Store *store, Error *error);
Scores *scores_read_by_horizon(const Store *store, Error *error);
PeriodScores *period_scores_read(const Store *store, Cadence cadence, Clock clock, Error *error);

#endif
