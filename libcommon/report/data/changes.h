/* How the list of series changed from each vintage of a study to the next. */
#ifndef RAGGED_REPORT_DATA_CHANGES_H
#define RAGGED_REPORT_DATA_CHANGES_H

#include "report/data/study.h"

typedef struct {
    Vintage vintage;
    const char *kind; /* "added", "dropped", "renamed", "recoded" or "rebased" */
    char *series, *note;
} Change;

typedef struct {
    Change *items;
    int count;
    int comparisons; /* pairs of vintages */
} Changes;

/* From the panel.h5 of each vintage that has a finished run. Always call changes_free. */
bool changes_read(Changes *changes, const Study *study, Error *error);
void changes_free(Changes *changes);

#endif
