/*
 * The factors and missing cells of the months from some start on, given the parameters, the
 * variances and all earlier months: the paper's one-step draw, with the factors among its unknowns.
 */
#ifndef RAGGED_MODELS_DFM_UPDATE_JOINT_H
#define RAGGED_MODELS_DFM_UPDATE_JOINT_H

#include "models/dfm/state.h"

typedef struct DfmJoint DfmJoint;

/* The model has no missing cell before `start`. NULL on failure. */
DfmJoint *dfm_joint_new(const DfmModel *model, int start, Error *error);
void dfm_joint_free(DfmJoint *joint);

/* Gives the model's constraints another z. False if the exact ones then contradict each other. */
bool dfm_joint_set_z(DfmJoint *joint, const double *z, Error *error);

/* Sets the law to the state's. False if its precision is not positive definite. */
bool dfm_joint_update(DfmJoint *joint, DfmState *state);

/*
 * Put the state at the mean of that law, or at a draw. Cells beyond a series' edge tell the rest
 * nothing, so they are left out of it: their innovations are set to 0, for the caller to draw.
 */
void dfm_joint_put_mean(DfmJoint *joint, DfmState *state);
void dfm_joint_draw(DfmJoint *joint, DfmState *state);

#endif
