/* What a folder of results holds, whichever release wrote it, and one of its runs. */
#ifndef RAGGED_STUDY_SHOW_CONTENTS_H
#define RAGGED_STUDY_SHOW_CONTENTS_H

#include "io/option.h"
#include "io/vintage.h"
#include "report/history/standing.h"

/* Which run is wanted. */
typedef struct {
    Vintage vintage;   /* zeroed for the latest */
    const char *panel; /* NULL for the unbalanced one, if there is one */
} RunChoice;

extern const Option run_choice_options[];

typedef struct {
    const char *folder; /* borrowed */
    Names vintages;     /* of the chosen panel, in order; none if the one run is in the folder */
    const char *panel;
    int chosen;           /* a position among them */
    bool leads;           /* it is the run that the report and the outlook are of */
    const char *verdict;  /* the path of a comparison's. It has no run, so the rest is zeroed */
    const char *scenario; /* the path of a scenario's outlook, or NULL */
    Store *summary;
    Standing standing;
    Arena arena;
} Contents;

/* Always call contents_free. */
bool contents_read(Contents *contents, const char *folder, RunChoice choice, Error *error);
void contents_free(Contents *contents);

/* The path of a file in the folder, or in the chosen run's; NULL if there is no such file. */
const char *contents_file(Contents *contents, const char *name);
const char *contents_run_file(Contents *contents, const char *name);

/* A few lines: the data, the model, the nowcast and whether it has converged. */
void contents_describe(const Contents *contents, FILE *stream);

#endif
