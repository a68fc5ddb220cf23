/* When parameters should no longer be held. */
#ifndef RAGGED_MODELS_DFM_FILES_REFIT_DUE_H
#define RAGGED_MODELS_DFM_FILES_REFIT_DUE_H

#include "information/restate.h"
#include "models/dfm/update/held.h"

/* [month] The log-variance of the innovations, averaged over chains and processes. A new array. */
double *refit_log_variances(const DfmHeld *held, int months);

/*
 * The reasons that a refit is due, as a new string, or NULL. `before` has those log-variances as
 * they were before the update; `fit_latest` is the day of the last period that the fit had data
 * for.
 */
char *refit_reasons(const Restated *data, const DfmHeld *held, const double *before,
                    int fit_latest);

#endif
