/* All that a report shows. It is read first, so that laying out the page cannot meet bad input. */
#ifndef RAGGED_REPORT_DATA_FINDINGS_H
#define RAGGED_REPORT_DATA_FINDINGS_H

#include "models/news/news.h"
#include "models/score/scores.h"
#include "report/data/changes.h"
#include "report/data/detail.h"
#include "report/data/structure.h"

typedef struct {
    Study study;
    Detail detail;       /* of the leading run */
    Structure structure; /* likewise */
    Changes changes;

    /* From the folder's news.h5, if that explains the leading run, and scores.h5. Or NULL. */
    News *news;
    Scores *scores;
    char *news_failure, *scores_failure; /* the stage's message, or NULL */
} Findings;

/* The arguments are study_read's. Always call findings_free. */
bool findings_read(Findings *findings, const char *folder, const Names *runs, Error *error);
void findings_free(Findings *findings);

#endif
