/* The work of gibbs-var, and of build-precision for a VAR, from one store to the next. */
#ifndef RAGGED_MODELS_VAR_FILES_ESTIMATE_H
#define RAGGED_MODELS_VAR_FILES_ESTIMATE_H

#include "models/chains/draws.h"
#include "models/var/files/settings.h"

typedef struct {
    VarSpec spec;
    ChainSettings chains;
    Convergence convergence;
} VarJob;

VarJob var_default_job(void);

/* Creates the tool's output, with /posterior. */
bool var_estimate(Tool *tool, const VarJob *job, Error *error);

/*
 * Creates the tool's output, with /precision given a draw in the file `posterior` (-1 is the last)
 * or, if that is NULL, given starting values.
 */
bool var_build_precision(Tool *tool, const VarSpec *spec, const char *posterior, int chain,
                         int draw, Error *error);

#endif
