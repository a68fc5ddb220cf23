/* How a study ended: what its stages noted, what it made, and what failed. */
#ifndef RAGGED_STUDY_OUTCOME_H
#define RAGGED_STUDY_OUTCOME_H

#include "study/outline.h"

#include <stdio.h>

typedef struct {
    bool whole;   /* Make did all of the plan */
    bool renewed; /* it made the results, if only from the runs that finished */
    bool terse;   /* the stages' failures have not been shown, and Make's messages are in `held` */
    Names held;
    Names finished, failed; /* runs */
    Names causes;           /* of those that failed */
} Outcome;

/* Sorts the runs, by the marks that failed stages leave. */
void outcome_find_failures(Outcome *outcome, const Outline *outline);

void outcome_print(const Outcome *outcome, const Outline *outline);
void outcome_free(Outcome *outcome);

/* Prints a file of OUT, if it is there. */
void outcome_show_file(const Outline *outline, const char *folder, const char *name, FILE *stream);

#endif
