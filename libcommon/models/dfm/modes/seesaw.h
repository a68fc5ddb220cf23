/*
 * Two modes in which one or the other of two stretches of data is fitted closely, while the other's
 * volatility is high. The route between them props up the low side, then lets the high one fall.
 */
#ifndef RAGGED_MODELS_DFM_SEESAW_H
#define RAGGED_MODELS_DFM_SEESAW_H

#include "models/dfm/modes/steering.h"

typedef struct {
    int sides;                         /* 2, or 0 if no seesaw was found */
    int series[2];                     /* of each side */
    Span span;                         /* which holds both */
    double prop_share, prop_steepness; /* of `lift` at its highest; and of the way there */
    int months;
    double lift[]; /* sides x months: about the variance that a side has when it is high */
} DfmSeesaw;

/* With no sides, and no lift. Release it with free. */
DfmSeesaw *dfm_seesaw_new(int months);
size_t dfm_seesaw_bytes(const DfmSeesaw *seesaw);

/* A side's lift in units of its present variance: small if it is high. */
double dfm_seesaw_strain(const DfmSeesaw *seesaw, const DfmState *state, int side);

/* Place i is where side i is high. The route borrows the seesaw. */
DfmRoute dfm_seesaw_route(const DfmSeesaw *seesaw);

#endif
