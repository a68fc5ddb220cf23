/* A summary's headlines, for a person or for a script. */
#ifndef RAGGED_RESULTS_SUMMARY_TEXT_H
#define RAGGED_RESULTS_SUMMARY_TEXT_H

#include "results/summary/summary.h"

#include <stdio.h>

/* The latest month's factors, and each block's inefficiency factors and convergence. */
void summary_print_table(const Summary *summary, FILE *stream);
void summary_print_json(const Summary *summary, FILE *stream);

/* A few lines, each after the prefix, on unusable means and what did not converge, if any. */
void summary_print_warnings(const Summary *summary, const char *prefix, FILE *stream);

/* The first of those alone. It needs only the standard deviations of the missing cells. */
void summary_print_unusable_means(const Summary *summary, const char *prefix, FILE *stream);

#endif
