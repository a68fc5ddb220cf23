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
 * Of a /posterior that a sampler has just written, so that its draws are finite. It reads no
 * further than the first quantity in the scope that has not converged.
 */
bool posterior_converged(const Store *store, const Convergence *convergence, bool *converged,
                         Error *error);

#endif
