/* The one file of settings that all the stages of a study read. */
#ifndef RAGGED_STUDY_SHARED_SETTINGS_H
#define RAGGED_STUDY_SHARED_SETTINGS_H

#include "study/plan.h"

/*
 * Makes the plan's settings from CONFIG, which is laid over the robust model's for a user's own
 * data and over the fit's for an update, and from
 * TARGET and those flags of the sampler that earlier stages must know. Sets outline.chooses.
 */
bool shared_settings_read(Plan *plan, Error *error);

/* Puts in them every setting in force, the flags and defaults too, so that they repeat the run. */
bool shared_settings_complete(Plan *plan, Error *error);

#endif
