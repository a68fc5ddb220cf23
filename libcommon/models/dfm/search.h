/*
 * The search for the posterior's leading mode.
 *
 * A panel like FRED-MD has more clusters of near-identical series than the model has factors, and
 * each choice of clusters is a mode that no sweep leaves. The modes' masses differ by hundreds or
 * thousands of nats, so a chain has to start in the right one.
 */
#ifndef RAGGED_MODELS_DFM_SEARCH_H
#define RAGGED_MODELS_DFM_SEARCH_H

#include "models/dfm/pilot.h"

enum { MOST_FINALISTS = 3 };

/* Distinct modes of the real model, the chosen one first. */
typedef struct {
    int count;
    Pilot *pilot[MOST_FINALISTS];
} DfmFinalists;

/*
 * Starts at the anchors. Each round then adds spare factors to the leader, drops those that are least
 * missed, and races the outcome against the modes found so far. `missing` is as in start.h.
 */
bool dfm_search(const DfmModel *model, Isa isa, const double *missing, int rounds, Random *random,
                DfmFinalists *finalists, Error *error);

void dfm_finalists_free(DfmFinalists *finalists);

#endif
