/* The summary of a whole /posterior, and the question whether it has converged. */
#ifndef RAGGED_RESULTS_SUMMARY_SUMMARY_H
#define RAGGED_RESULTS_SUMMARY_SUMMARY_H

#include "io/option.h"
#include "panel/pattern.h"
#include "results/summary/block.h"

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

typedef struct {
    Block *blocks;
    int n_blocks;
    const Block *factor, *missing, *aggregate, *trend; /* among the blocks, or NULL */
    int latest;                                        /* the factors' row for the latest month */
    double rhat_limit;
    char *vintage; /* "" if unknown */
    bool simulated;
    Panel *panel; /* NULL if the store has none, as may the pattern */
    Pattern *pattern;
} Summary;

/* With the store's vintage, panel and pattern, and no blocks yet. */
Summary *summary_new(const Store *store, Error *error);

/* Fails if the scope is of factors and there are none. */
Summary *summary_compute(const Store *store, const Convergence *convergence, Error *error);
void summary_free(Summary *summary);

bool summary_converged(const Summary *summary, Scope scope);

/* The same answer for a store's /posterior, reading only the arrays that the scope needs. */
bool posterior_converged(const Store *store, const Convergence *convergence, bool *converged,
                         Error *error);

/* The last of `rows` months in which anything was observed: later ones are forecasts. */
int summary_latest_row(const Panel *panel, int rows);

#endif
