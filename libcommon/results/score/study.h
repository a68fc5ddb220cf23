/* Collects the nowcasts of a results folder, laid out as by `make vintages`. */
#ifndef RAGGED_RESULTS_SCORE_STUDY_H
#define RAGGED_RESULTS_SCORE_STUDY_H

#include "results/score/edge.h"

typedef struct {
    const char *folder, *panel;
    int from, to; /* vintages; 0 for no bound */
    Rules rules;
} Study;

/* Appends to `passed_over` the vintages that have no draws of their present data. */
bool study_nowcasts(const Study *study, Record *record, Names *passed_over, Error *error);

#endif
