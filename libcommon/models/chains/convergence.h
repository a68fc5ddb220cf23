/* What it means that a run has converged, and whether the draws in a store have. */
#ifndef RAGGED_MODELS_CHAINS_CONVERGENCE_H
#define RAGGED_MODELS_CHAINS_CONVERGENCE_H

#include "io/option.h"
#include "io/store.h"

/* Every quantity; the factors in every month; the factors in the latest month. */
typedef enum { SCOPE_ALL, SCOPE_FACTORS, SCOPE_LATEST, N_SCOPES } Scope;

/* In that order, ending in NULL. */
extern const char *const SCOPE_NAMES[];

typedef struct {
    double rhat_limit; /* a quantity has converged if its R-hat is below this, or it is constant */
    Scope scope;
} Convergence;

#define CONVERGENCE_DEFAULTS ((Convergence){.rhat_limit = 1.05, .scope = SCOPE_ALL})

/* --rhat-limit and --scope: the whole of the settings' section "summary". */
extern const Option convergence_options[];

/*
 * The highest R-hat in the scope, of a /posterior that a sampler has just written, so that its
 * draws are finite. Constant quantities are left out; too few draws make it infinite.
 */
bool posterior_worst_rhat(const Store *store, Scope scope, double *worst, Error *error);

/* Whether a run is worth doubling again, given its worst R-hat at each length so far. */
bool rhat_is_falling(const double *rhat, int passes);

#endif
