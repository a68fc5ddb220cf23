/* A panel of mixed frequencies, from a VAR whose parameters and path are kept. */
#ifndef RAGGED_MODELS_SIMULATE_MIXED_H
#define RAGGED_MODELS_SIMULATE_MIXED_H

#include "io/option.h"
#include "io/store.h"

typedef struct {
    int weekly, monthly, quarterly; /* numbers of series; the calendar is weekly if any series is */
    int periods, lags;
    double volatility; /* as in VarEconomy */
} MixedSimulation;

extern const MixedSimulation mixed_defaults;
extern const Option mixed_options[];

/* Fails if the settings contradict each other. */
bool mixed_check(const MixedSimulation *simulation, Error *error);

/* Writes /panel into one store, as transform would but unstandardised, and /truth into another. */
bool mixed_run(const MixedSimulation *simulation, int seed, Store *data, Store *truth,
               Error *error);

#endif
