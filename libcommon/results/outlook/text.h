/* A scenario in a few lines. */
#ifndef RAGGED_RESULTS_OUTLOOK_TEXT_H
#define RAGGED_RESULTS_OUTLOOK_TEXT_H

#include "results/outlook/outlook.h"

#include <stdio.h>

/*
 * The sentence on the series that a scenario moves most, other than its own; or, if it moves none,
 * on why. `store` is the scenario's outlook. A new string.
 */
char *outlook_most_moved(const Outlook sides[N_SIDES], const Panel *panel, const Store *store);

/* Its lines in words, each with what the baseline has: +30% may be less than was expected. */
Names outlook_assumptions(const Outlook sides[N_SIDES], const Panel *panel, const Store *store);

/* From a scenario's outlook.h5: its assumptions, the target beside its baseline, and that. */
bool outlook_describe_scenario(const char *path, FILE *stream, Error *error);

#endif
