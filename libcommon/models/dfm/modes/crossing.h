/*
 * Crossing between readings of a shock.
 *
 * A month like April 2020 can be read as a fall in one factor with a few outliers, or in another
 * with many. The readings differ in those months' factors, but also in every series' volatility,
 * loadings and sigma2_h, so no local jump links them and no sweep climbs the barrier between.
 *
 * A crossing ties springs to the factors that tell two readings apart, drags them from the one to
 * the other while the whole model follows, and lets go. It is accepted by the work done (Nilmeier,
 * Crooks, Minh and Chodera 2011), which makes it an exact move for any readings and any length of
 * path; a longer path wastes less work, and is accepted more often.
 */
#ifndef RAGGED_MODELS_DFM_CROSSING_H
#define RAGGED_MODELS_DFM_CROSSING_H

#include "models/dfm/blocks.h"

enum { MOST_READINGS = 4, MOST_SHOCK_MONTHS = 8, SHOCK_VALUES = MOST_SHOCK_MONTHS * MAX_FACTORS };

/* The factors over a shock's months (months x factors). An infinite sd marks a value to ignore. */
typedef struct {
    double mean[SHOCK_VALUES], sd[SHOCK_VALUES];
} DfmReading;

typedef struct {
    Span shock;
    int count;
    DfmReading reading[MOST_READINGS];
} DfmReadings;

/* Adds a reading unless the list is full or has one like it. */
void dfm_readings_add(DfmReadings *readings, const DfmModel *model, const DfmReading *reading);

int dfm_nearest_reading(const DfmReadings *readings, const DfmState *state);

typedef struct {
    int from, to, sweeps;
    double work; /* its mean exceeds log(mass of `from` / mass of `to`) by what the path wastes */
    bool accepted;
} DfmCrossing;

/* Tries to take the chain to another of two or more readings. `spare` is overwritten. */
DfmCrossing dfm_cross(DfmState *state, DfmState *spare, const DfmReadings *readings, int sweeps);

#endif
