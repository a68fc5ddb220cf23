/* Between /posterior and the held draws of an update. */
#ifndef RAGGED_MODELS_DFM_FILES_HELD_DRAWS_H
#define RAGGED_MODELS_DFM_FILES_HELD_DRAWS_H

#include "information/restate.h"
#include "models/dfm/files/draws.h"
#include "models/dfm/files/problem.h"
#include "models/dfm/update/held.h"

/* A factor model's posterior, and the model that its file says it is of. */
typedef struct {
    StoredRun run;
    DfmDraws draws;
    json_t *settings; /* the file's section "dfm", in an object of its own */
    DfmSpec spec;
    double floor;
} DfmFit;

/* Always call dfm_fit_free. */
bool dfm_fit_open(DfmFit *fit, const Store *store, Error *error);
void dfm_fit_free(DfmFit *fit);

/*
 * The fit's model on the restated data, which it borrows. It knows no anchors or blocks, which the
 * draws embody. Free its model and its arena.
 */
DfmProblem dfm_fit_problem(const DfmFit *fit, const Restated *data);

/* At most `draws` of each chain, evenly spaced up to its last. Always call dfm_held_free. */
bool dfm_held_read(DfmHeld *held, const DfmFit *fit, const Restated *data, const DfmModel *model,
                   int draws, Error *error);
void dfm_held_free(DfmHeld *held);

/* The whole of /posterior. */
bool dfm_held_write(const DfmHeld *held, const DfmFit *fit, const DfmProblem *problem, Store *store,
                    Error *error);

#endif
