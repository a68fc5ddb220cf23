/* Brings a fit's draws up to date with newer data, holding their parameters. See
 * docs/methods/update.md. */
#ifndef RAGGED_MODELS_DFM_UPDATE_UPDATE_H
#define RAGGED_MODELS_DFM_UPDATE_UPDATE_H

#include "base/error.h"
#include "models/dfm/model.h"
#include "models/dfm/update/held.h"

typedef struct {
    int start;         /* the window's first month: at least 1, and at most held->seen */
    const bool *stale; /* [series] whether it has gained or lost a value before that */
    int sweeps;        /* for each draw */
    int threads;
    uint64_t seed;
} DfmUpdatePlan;

/*
 * `model` has the newer data; its loadings' pattern is not read. In the window the draws' means
 * are averages of conditional means, which have far less Monte Carlo error than as many draws.
 */
bool dfm_update(const DfmModel *model, const DfmHeld *held, const DfmUpdatePlan *plan,
                Error *error);

#endif
