/*
 * The search for the posterior's leading mode.
 *
 * A panel like FRED-MD has more clusters of near-identical series than the model has factors, and
 * each choice of clusters is a mode that no sweep leaves. The modes' masses differ by hundreds or
 * thousands of nats, so a chain has to start in the right one.
 */
#ifndef RAGGED_MODELS_DFM_SEARCH_H
#define RAGGED_MODELS_DFM_SEARCH_H

#include "io/progress.h"
#include "models/dfm/modes/pilot.h"

enum { MOST_FINALISTS = 4 };

/* Distinct modes of the real model, the chosen one first. The heaviest is always among them. */
typedef struct {
    int count;
    int contenders; /* the first so many could not be told apart; usually 1 */
    Pilot *pilot[MOST_FINALISTS];
} DfmFinalists;

typedef struct {
    const DfmModel *model;
    Isa isa;
    const double *missing; /* as in start.h */
    int rounds, threads;
    int kept_anchors; /* no mode is chosen in which one of these first factors leaves its anchor */
    Random random;
    Progress *progress; /* gets a step for each round */
} DfmSearch;

/*
 * Starts at the anchors. Each round then adds spare factors to the best modes so far, drops those
 * that are least missed, and races the outcomes against them.
 */
bool dfm_search(DfmSearch *search, DfmFinalists *finalists, Error *error);

void dfm_finalists_free(DfmFinalists *finalists);

#endif
