/*
 * Two modes in which one or the other of two stretches of data is fitted closely, while the other's
 * volatility is high. The route between them holds up the low side, then lets the high one fall.
 */
#ifndef RAGGED_MODELS_DFM_RIVAL_FITS_H
#define RAGGED_MODELS_DFM_RIVAL_FITS_H

#include "models/dfm/modes/steering.h"

typedef struct {
    int sides;                   /* 2, or 0 if none were found */
    int series[2];               /* of each side */
    Span span;                   /* which holds both */
    double top_share, steepness; /* of high_variance, in a restraint; of the way there */
    DfmCadence cadence;
    int months;
    double high_variance[]; /* sides x months: about that which a side has when it is high */
} DfmRivalFits;

/* With no sides. Release it with free. */
DfmRivalFits *dfm_rivals_new(int months);
size_t dfm_rivals_bytes(const DfmRivalFits *rivals);

/* A side's high_variance in units of its present variance: small if it is high. */
double dfm_rival_excess(const DfmRivalFits *rivals, const DfmState *state, int side);

/* Place i is where side i is high. The route borrows its argument. */
DfmRoute dfm_rivals_route(const DfmRivalFits *rivals);

#endif
