/*
 * Steered moves between modes that no sweep links.
 *
 * Restraints drag the chain from one mode to another while the whole model
 * follows, and let go. The path is accepted by the work done on it (Nilmeier, Crooks, Minh and
 * Chodera 2011), which makes it an exact move for any restraints and any length; a longer path
 * wastes less work, and is accepted more often.
 */
#ifndef RAGGED_MODELS_DFM_STEERING_H
#define RAGGED_MODELS_DFM_STEERING_H

#include "models/dfm/blocks.h"

typedef struct {
    int from, to, sweeps;
    double work; /* its mean exceeds log(mass of `from` / mass of `to`) by what the path wastes */
    bool accepted;
} DfmCrossing;

/*
 * The restraints change in steps. After each comes a whole sweep if one is due, or else a
 * relaxation of the restrained series if that is due, or else one of the span's months
 * (relaxation.h).
 */
typedef struct {
    int sweep;  /* steps from one sweep to the next */
    int series; /* a divisor of that, so that the way back is the same; 0 for never */
} DfmCadence;

/* A division of the posterior into places, and a way between them. */
typedef struct {
    const void *context;
    Span span; /* the months that are restrained */
    DfmCadence cadence;
    int places;
    int (*place)(const void *context, const DfmState *state);

    /* Sets the restraints: none at progress 0 or 1, and on the way back the same in reverse. */
    void (*restrain)(const void *context, const DfmCrossing *crossing, double progress,
                     DfmRestraints *restraints);
} DfmRoute;

/* What the restraints take off the log density. */
double dfm_restraint_energy(const DfmState *state);

/* Tries to take the chain to another of two or more places. `spare` is overwritten.
 * `forced`, for warm-up, accepts any path that gets there. */
DfmCrossing dfm_steer(DfmState *state, DfmState *spare, const DfmRoute *route, int sweeps,
                      bool forced);

#endif
