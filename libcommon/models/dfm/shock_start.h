/* The sample's largest shock, whose reading sweeps seldom change: so a chain is started in one. */
#ifndef RAGGED_MODELS_DFM_SHOCK_START_H
#define RAGGED_MODELS_DFM_SHOCK_START_H

#include "models/dfm/state.h"

enum { MOST_SHOCK_MONTHS = 8 };

/* The month in which the observed series are furthest from their means, and a few around it. */
Span dfm_find_shock(const DfmModel *model);

/* The two kinds of reading, and then the rule that keeps both. */
typedef enum { READING_COMMON, READING_IDIOSYNCRATIC, READING_WEIGHED } DfmReadingKind;

/* In that order, ending in NULL. */
extern const char *const DFM_READING_NAMES[];

/*
 * Forgets how the chain read the shock, lays it on the factors (common) or on the errors, and lets
 * the rest settle. If `held`, factor 1 is tied to its anchor in those months meanwhile. For
 * warm-up.
 */
bool dfm_start_shock(DfmState *state, Span shock, DfmReadingKind kind, bool held, Error *error);

#endif
