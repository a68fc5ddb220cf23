/* Collects the nowcasts of a results folder, laid out as by `make vintages`. */
#ifndef RAGGED_RESULTS_SCORE_STUDY_H
#define RAGGED_RESULTS_SCORE_STUDY_H

#include "results/score/edge.h"

typedef struct {
    const char *folder, *panel;
    Vintage from, to; /* zeroed for no bound; a month takes in all its days */
    Names vintages;   /* as their folders are named; none for all */
    Rules rules;
} Study;

/*
 * Appends to `passed_over` the vintages that failed, or have no draws of their present data. Rivals
 * that name no series, where several are quarterly, are given the first quarterly target's name.
 */
bool study_nowcasts(Study *study, Record *record, Names *passed_over, Error *error);

#endif
