/* Running gnuplot, without a shell and without the user's start-up files. */
#ifndef RAGGED_REPORT_PAGE_GNUPLOT_H
#define RAGGED_REPORT_PAGE_GNUPLOT_H

#include "base/error.h"
#include "io/names.h"

/* One process runs all the scripts, within their folder. A failure quotes its last message. */
bool gnuplot_run(const char *folder, const Names *scripts, Error *error);

/* Its SVG as a new string, without what draws nothing, and with quotes that an address can hold. */
char *gnuplot_squeeze(const char *svg);

#endif
