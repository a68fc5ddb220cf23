/* An outlook as CSV. */
#ifndef RAGGED_RESULTS_OUTLOOK_CSV_H
#define RAGGED_RESULTS_OUTLOOK_CSV_H

#include "results/outlook/outlook.h"

#include <stdio.h>

/* outlook.csv. The store says of which vintage it is. */
void outlook_print(const Outlook *outlook, const Panel *panel, const Store *store, FILE *stream);

/* scenario.csv: the means and probabilities of both sides, and their difference with its bands. */
void outlook_print_comparison(const Outlook sides[N_SIDES], const Panel *panel, const Store *store,
                              FILE *stream);

#endif
