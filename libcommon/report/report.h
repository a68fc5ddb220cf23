/* A study as one web page, with its figures and tables beside it. See docs/reference/report.md. */
#ifndef RAGGED_REPORT_REPORT_H
#define RAGGED_REPORT_REPORT_H

#include "base/error.h"
#include "io/names.h"

/* `runs` is as for study_read, `recessions` for recessions_read, and `path` for page_begin. */
bool report_write(const char *folder, const Names *runs, const char *recessions, const char *path,
                  Error *error);

#endif
