/*
 * Twins are two series that the factors fit almost exactly, and in the same way. When they part, as
 * manufacturing output and capacity use did in April 2020, the factors follow one and the other's
 * volatility spikes. The bearer of that spike gets the larger sigma2, and with it every smaller
 * quarrel in the sample, so sweeps pass the spike over only once in thousands.
 *
 * The route between the two props up the quiet twin's volatility, then lets the bearer's fall.
 */
#ifndef RAGGED_MODELS_DFM_TWINS_H
#define RAGGED_MODELS_DFM_TWINS_H

#include "models/dfm/modes/steering.h"

typedef struct {
    int count; /* 2, or 0 if there are none */
    int series[2];
    Span shock;
    double quarrel[MOST_SHOCK_MONTHS]; /* the sum of their squared innovations in each month */
} DfmTwins;

/* The twins whom the shock parts most, if by far more than the quiet one could bear.
 * The states are draws from one mode. */
DfmTwins dfm_find_twins(const DfmState *const *states, int count, Span shock);

/* Place i is where twin i bears the spike. The route borrows `twins`. */
DfmRoute dfm_twins_route(const DfmTwins *twins);

#endif
