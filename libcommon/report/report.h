/* A study as one web page, with its figures and tables beside it. See docs/reference/report.md. */
#ifndef RAGGED_REPORT_REPORT_H
#define RAGGED_REPORT_REPORT_H

#include "io/option.h"

/* Lists the files that a report has written in its folder (see io/folder.h). */
#define REPORT_MARK ".written-by-report"

typedef struct {
    Names runs;             /* as for study_read */
    const char *recessions; /* as for recessions_read */
    bool without_pdf;
} ReportSettings;

extern const Option report_options[];

/* `path` is as for page_begin. */
bool report_write(const char *folder, const ReportSettings *settings, const char *path,
                  Error *error);

#endif
