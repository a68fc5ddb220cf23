/* A VAR of the panel in a store. */
#ifndef RAGGED_MODELS_VAR_FILES_PROBLEM_H
#define RAGGED_MODELS_VAR_FILES_PROBLEM_H

#include "models/var/model.h"
#include "panel/panel.h"

typedef struct {
    Panel *panel;
    double *ar_variance; /* [series] residual variances, at the calendar's frequency */
    VarModel *model;     /* borrows from the others */
} VarProblem;

/* Reads /panel, /pattern and any /constraints. NULL on failure. */
VarProblem *var_problem_read(const Store *store, const VarSpec *spec, Error *error);
void var_problem_free(VarProblem *problem);

#endif
