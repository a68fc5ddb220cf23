/* Some series and months of a model as a model of their own, on which the Gibbs blocks can work. */
#ifndef RAGGED_MODELS_DFM_UPDATE_EXCERPT_H
#define RAGGED_MODELS_DFM_UPDATE_EXCERPT_H

#include "models/dfm/state.h"
#include "models/dfm/update/held.h"

/*
 * Its months are a lead, which supplies the lags, and then those that are redrawn. A missing cell
 * of the lead counts as observed, at its held value.
 */
typedef struct {
    const DfmModel *whole;
    DfmModel *model;
    int first, lead; /* the whole's month of its month 0, and how many months lead */
    int *process;    /* [process] in the whole; likewise [cell], [trend], [row of constraints] */
    int *cell, *trend, *row;
    Constraints constraints; /* those that end in the months redrawn, without their earlier cells */
    Arena arena;
} DfmExcerpt;

/* `chosen` is by series, or NULL for all; it must hold every series under a constraint. */
DfmExcerpt *dfm_excerpt_new(const DfmModel *whole, Span redrawn, const bool *chosen);
void dfm_excerpt_free(DfmExcerpt *excerpt);

/* Gives a state of its model the draw's parameters, factors, drifting means and cells. */
void dfm_excerpt_load(const DfmExcerpt *excerpt, HeldDraw at, DfmState *state);

/* Gives it the draw's volatilities and shared scale, with no fat tails as yet. */
void dfm_excerpt_load_variances(const DfmExcerpt *excerpt, HeldDraw at, DfmState *state);

/* The constraints' z, less what the draw's earlier cells add to them. */
void dfm_excerpt_targets(const DfmExcerpt *excerpt, HeldDraw at, double *z);

#endif
