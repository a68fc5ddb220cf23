/* Short trial chains, each of its own variant of a model, that a search for a start compares. */
#ifndef RAGGED_MODELS_DFM_PILOT_H
#define RAGGED_MODELS_DFM_PILOT_H

#include "models/dfm/blocks.h"

typedef struct {
    DfmModel *model;
    DfmState *state;
    int slot[MAX_FACTORS]; /* for each factor: which of the real model's anchors it has, or -1 */
    int kept_anchors; /* so many of the real model's first anchors are not to be left; inherited */
    double anchor_credit; /* see pilot_merit; inherited */
    double mass;          /* the mean of dfm_log_mass; -INFINITY if a sweep failed */
    int sweeps;           /* in that mean */
} Pilot;

/* The real model with Gaussian errors, started at the anchors. NULL on failure. */
Pilot *pilot_new(const DfmModel *real, Isa isa, const double *missing, Random *random,
                 Error *error);
void pilot_free(Pilot *pilot);

/* A copy with `count` more factors, which have no anchor and start as noise. */
Pilot *pilot_grow(Pilot *pilot, const DfmModel *real, int count);

/* A copy without one factor. Its anchor, if it had one, becomes an ordinary series. */
Pilot *pilot_drop(Pilot *pilot, const DfmModel *real, int factor);

/* A copy with no anchors. */
Pilot *pilot_release(Pilot *pilot, const DfmModel *real);

/* A pilot of the real model, in which the vacant anchors take the spare factors. Frees `pilot`. */
Pilot *pilot_fill_vacancies(Pilot *pilot, const DfmModel *real);

/* Runs `settle` hasty sweeps, which restart the mean, then `measure` sweeps that add to it. */
void pilot_run(Pilot *pilot, int settle, int measure, DfmPace pace);

/* How many factors explain a good part of their anchor. */
int pilot_anchors_followed(const Pilot *pilot);

/* How many of the real model's anchors, from the first on, are followed without a break. */
int pilot_leading_anchors(const Pilot *pilot);

/* Whether it follows the anchors that are to be kept, and so may be chosen. */
bool pilot_is_eligible(const Pilot *pilot);

/* What pilots with equally many factors are ranked by: their mass, plus anchor_credit nats a month
 * for each factor that follows its anchor. */
double pilot_merit(const Pilot *pilot);

/* For qsort on an array of pointers: the best first. */
int pilot_by_merit(const void *first, const void *second);

/* Whether two pilots of the real model have the same factors in the same order, but for signs. */
bool pilot_same_mode(const Pilot *first, const Pilot *second);

#endif
