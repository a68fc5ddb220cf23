/* One vintage's rows of history.csv. See docs/reference/summaries.md. */
#ifndef RAGGED_REPORT_HISTORY_ROWS_H
#define RAGGED_REPORT_HISTORY_ROWS_H

#include "report/history/standing.h"

/* With a header line. The numbers are the page's, in the Units of their series. */
void history_print_rows(const Standing *standing, const char *vintage, FILE *stream);

#endif
