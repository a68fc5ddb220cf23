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
#include "models/dfm/modes/beam_search.h"

enum { MOST_FINALISTS = 4 };

/* Distinct modes of the real model, the chosen one first. The heaviest is always among them. */
typedef struct {
    int count;
    int contenders; /* the first so many could not be told apart; usually 1 */
    Pilot *pilot[MOST_FINALISTS];
} DfmFinalists;

enum { MOST_TRIALS = 16 };

/* See dfm_sampler_options. */
typedef struct {
    int rounds, trials, spare_factors, beam_width;
    int grow_sweeps, drop_sweeps, settle_sweeps, race_sweeps;
    int kept_anchors;
    double anchor_credit, clear_lead;
} DfmSearchPlan;

typedef struct {
    const DfmModel *model;
    Isa isa;
    const double *missing; /* as in start.h */
    DfmSearchPlan plan;
    int threads;
    Random random;
    Progress *progress; /* gets a step for each round */
} DfmSearch;

/*
 * Starts at the anchors. Each round then adds spare factors to the best modes so far, drops those
 * that are least missed, and races the outcomes against them. While a round still finds a new
 * leader, it goes on for up to twice the plan's rounds.
 */
bool dfm_search(DfmSearch *search, DfmFinalists *finalists, Error *error);

void dfm_finalists_free(DfmFinalists *finalists);

#endif
