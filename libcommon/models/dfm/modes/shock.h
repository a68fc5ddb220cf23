/* How a chain reads the sample's largest shock (shock_start.h). */
#ifndef RAGGED_MODELS_DFM_SHOCK_H
#define RAGGED_MODELS_DFM_SHOCK_H

#include "models/dfm/modes/readings.h"

/* The months of a shock in which an anchor is over 4 standard deviations from its mean. */
typedef struct {
    int count;
    int month[MOST_SHOCK_MONTHS];
} DfmShockedMonths;

DfmShockedMonths dfm_find_shocked_months(const DfmModel *model, int factor, Span shock);
bool dfm_shock_moves_an_anchor(const DfmModel *model, Span shock);

/*
 * Common if factor 1 has its anchor's sign in each of its shocked months, and over them all is
 * larger than the anchor's error.
 */
DfmReadingKind dfm_reading_kind(const DfmState *state, const DfmShockedMonths *shocked);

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
