/* Collects the nowcasts of a results folder, laid out as by `make vintages`. */
#ifndef RAGGED_MODELS_SCORE_STUDY_H
#define RAGGED_MODELS_SCORE_STUDY_H

#include "base/error.h"
#include "models/score/nowcast.h"

typedef struct {
    const char *folder, *panel;
    int from, to; /* vintages; 0 for no bound */
} Study;

/* Appends to `passed_over` the vintages that have no posterior of their present data. */
bool study_nowcasts(const Study *study, Nowcasts *nowcasts, Names *passed_over, Error *error);

#endif
