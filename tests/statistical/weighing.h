/*
 * A mode's mass by thermodynamic integration: slow, but free of the shortfall of dfm_log_mass.
 *
 * Restraints pin every factor to one draw. Once they are tight, h and the loadings tell nothing
 * more of the factors, so dfm_log_mass is right; and the work of tightening them is the log of the
 * share of the mass that they cut off.
 */
#ifndef RAGGED_TESTS_WEIGHING_H
#define RAGGED_TESTS_WEIGHING_H

#include "models/dfm/state.h"

/* Logs, up to the constant of dfm_log_mass. */
typedef struct {
    double rough, fine;
} Weights;

/* Runs a settled chain with Gaussian errors on for about 12 times `sweeps`. NaN if one fails. */
Weights weigh_mode(DfmState *state, int sweeps);

#endif
