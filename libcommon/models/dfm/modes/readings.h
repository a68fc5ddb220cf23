/*
 * Readings of a shock.
 *
 * A month like April 2020 can be read as a fall in one factor with a few outliers, or in another
 * with many. The readings differ in those months' factors, but also in every series' volatility,
 * loadings and sigma2_h, so no local jump links them and no sweep climbs the barrier between.
 *
 * The route between two of them restrains the factors that tell them apart, and drags those.
 */
#ifndef RAGGED_MODELS_DFM_READINGS_H
#define RAGGED_MODELS_DFM_READINGS_H

#include "models/dfm/modes/steering.h"
#include "models/dfm/shock_start.h"

enum { MOST_READINGS = 4, SHOCK_VALUES = MOST_SHOCK_MONTHS * MAX_FACTORS };

/* The factors over a shock's months (months x factors). An infinite sd marks a value to ignore. */
typedef struct {
    double mean[SHOCK_VALUES], sd[SHOCK_VALUES];
} DfmReading;

typedef struct {
    Span shock;
    int factors, count;
    DfmReading reading[MOST_READINGS];
} DfmReadings;

/* Adds a reading unless the list is full or has one like it. */
void dfm_readings_add(DfmReadings *readings, const DfmReading *reading);

/* Its places are the readings, which it borrows. */
DfmRoute dfm_readings_route(const DfmReadings *readings);

#endif
