/* The series that the settings name: in blocks, with drifting means, and with white errors. */
#ifndef RAGGED_MODELS_DFM_FILES_MEMBERS_H
#define RAGGED_MODELS_DFM_FILES_MEMBERS_H

#include "models/dfm/files/problem.h"

/*
 * Sets the loads, trends and white errors of `data`, whose anchors are found. They are kept in the
 * problem's arena. For what a name may be, see panel/series_set.h.
 *
 * dfm.blocks is a list of names for each factor, or else a mask: an object that gives each name its
 * factors, in which a later name overrides an earlier one. A mask counts factors from 1, or names
 * their anchors. Those that the model lacks are ignored, and so is a row of none but absent
 * anchors.
 */
bool members_read(DfmProblem *problem, const DfmSettings *settings, DfmData *data, Error *error);

#endif
