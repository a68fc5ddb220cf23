/* The first two cards of the page, as two lines for a terminal. */
#ifndef RAGGED_REPORT_HISTORY_HEADLINE_H
#define RAGGED_REPORT_HISTORY_HEADLINE_H

#include "report/history/standing.h"

/*
 * Where the first target's next period stands, or failing that factor 1, and why it moved. Without
 * news of it there is no second line.
 */
void headline_print_standing(const Standing *standing, FILE *stream);

/* The same from files. `news_path` may be NULL. */
bool headline_print(const char *summary_path, const char *news_path, FILE *stream, Error *error);

#endif
