/* Chains that begin where those of an earlier vintage's posterior ended. */
#ifndef RAGGED_MODELS_DFM_FILES_START_FROM_H
#define RAGGED_MODELS_DFM_FILES_START_FROM_H

#include "io/tool.h"
#include "models/dfm/files/problem.h"

/*
 * Puts the new ensemble's states at that file's last draws, in the units of the tool's input, and
 * plans its warm-up accordingly. A posterior of another model or of other data leaves the ensemble
 * as it was, with a note. Fails only if the file is no factor model's posterior.
 */
bool dfm_start_from_file(const Tool *tool, const char *path, const DfmProblem *problem,
                         DfmEnsemble *ensemble, Error *error);

#endif
