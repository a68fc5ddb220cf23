/* The folder of a fit and its updates. */
#ifndef RAGGED_STUDY_INPUTS_UPDATE_H
#define RAGGED_STUDY_INPUTS_UPDATE_H

#include "base/memory.h"

/* The paths of the posteriors of the last fit, and of the last run, which may be that fit. */
typedef struct {
    const char *fit, *run;
} LatestDraws;

LatestDraws update_find_latest(const char *folder, Arena *arena);

#endif
