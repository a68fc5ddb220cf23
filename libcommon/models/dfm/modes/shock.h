/* Dispersed starts for the sample's largest shock, whose reading sweeps alone do not change. */
#ifndef RAGGED_MODELS_DFM_SHOCK_H
#define RAGGED_MODELS_DFM_SHOCK_H

#include "models/dfm/modes/readings.h"

/* The month in which the observed series are furthest from their means, and a few around it. */
Span dfm_find_shock(const DfmModel *model);

typedef enum { SHOCK_COMMON, SHOCK_IDIOSYNCRATIC } DfmShockStart;

/* Forgets how the chain read the shock, and lays it on the factors or on the errors. Not a valid
 * move. */
void dfm_restart_shock(DfmState *state, Span shock, DfmShockStart start);

/* Sums over sweeps, from which a chain's reading follows. Zeroed to begin with. */
typedef struct {
    int sweeps;
    double sum[SHOCK_VALUES], squares[SHOCK_VALUES];
} DfmShockTally;

void dfm_tally_shock(DfmShockTally *tally, const DfmState *state, Span shock);

/* Ignores the factors that do not follow their anchors, whose signs come and go. */
DfmReading dfm_shock_reading(const DfmShockTally *tally, const DfmState *state, Span shock);

#endif
