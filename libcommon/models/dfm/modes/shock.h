/* The sample's largest shock, whose reading sweeps alone do not change. */
#ifndef RAGGED_MODELS_DFM_SHOCK_H
#define RAGGED_MODELS_DFM_SHOCK_H

#include "models/dfm/modes/readings.h"

/* The month in which the observed series are furthest from their means, and a few around it. */
Span dfm_find_shock(const DfmModel *model);

/* The two kinds of reading, and then the rule that keeps both. */
typedef enum { READING_COMMON, READING_IDIOSYNCRATIC, READING_WEIGHED } DfmReadingKind;

/* In that order, ending in NULL. */
extern const char *const DFM_READING_NAMES[];

/* The months of a shock in which the first anchor is over 4 standard deviations from its mean. */
typedef struct {
    int count;
    int month[MOST_SHOCK_MONTHS];
} DfmShockedMonths;

DfmShockedMonths dfm_find_shocked_months(const DfmModel *model, Span shock);

/*
 * Common if factor 1 has its anchor's sign in each of those months, and over them all is larger
 * than the anchor's error.
 */
DfmReadingKind dfm_reading_kind(const DfmState *state, const DfmShockedMonths *shocked);

/* Forgets how the chain read the shock, and lays it on the factors or on the errors. Not a valid
 * move. */
void dfm_restart_shock(DfmState *state, Span shock, DfmReadingKind kind);

/* Sums over sweeps, from which a chain's reading follows. Zeroed to begin with. */
typedef struct {
    int sweeps;
    double sum[SHOCK_VALUES], squares[SHOCK_VALUES];
    double latest[MAX_FACTORS]; /* the sum of the factors in the last month with any data */
} DfmShockTally;

void dfm_tally_shock(DfmShockTally *tally, const DfmState *state, Span shock);

/* Ignores the factors that do not follow their anchors, whose signs come and go. */
DfmReading dfm_shock_reading(const DfmShockTally *tally, const DfmState *state, Span shock);

#endif
