/* The group /scores. */
#ifndef RAGGED_MODELS_SCORE_GROUP_H
#define RAGGED_MODELS_SCORE_GROUP_H

#include "io/store.h"
#include "models/score/scores.h"

/* Also sets the root attribute simulated. */
bool scores_write(const Scores *scores, Store *store, Error *error);

/* NULL on failure. */
Scores *scores_read(const Store *store, Error *error);

#endif
