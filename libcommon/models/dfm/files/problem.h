/* A factor model of the panel in a store. */
#ifndef RAGGED_MODELS_DFM_FILES_PROBLEM_H
#define RAGGED_MODELS_DFM_FILES_PROBLEM_H

#include "models/dfm/files/settings.h"
#include "panel/pattern.h"
#include "panel/target.h"

typedef struct {
    Panel *panel;
    Targets targets;
    Pattern *pattern;
    Constraints constraints;
    const char *name; /* of the model, or NULL */
    Arena arena;
    DfmModel *model; /* borrows from the others */
} DfmProblem;

/* Reads /panel, /pattern and any /constraints, and finds the anchors. NULL on failure. */
DfmProblem *dfm_problem_read(const Store *store, const DfmSettings *settings, DfmKind kind,
                             Error *error);
void dfm_problem_free(DfmProblem *problem);

/* The series that the setting dfm.anchors, or NULL, gives each factor. */
bool dfm_find_anchors(const Panel *panel, json_t *setting, int factors, int *anchor, Error *error);

/* NULL if no series has one. A rate that seldom moves always has: its volatility would collapse. */
const DfmFloor *dfm_find_floors(const Panel *panel, double share, Arena *arena);

#endif
