/* All that a report shows. It is read first, so that laying out the page cannot meet bad input. */
#ifndef RAGGED_REPORT_DATA_FINDINGS_H
#define RAGGED_REPORT_DATA_FINDINGS_H

#include "report/data/changes.h"
#include "report/data/detail.h"
#include "report/data/prospects.h"
#include "report/data/recessions.h"
#include "report/data/structure.h"
#include "report/data/target_path.h"
#include "results/score/period_scores.h"
#include "results/score/scores.h"

typedef struct {
    Study study;
    Detail detail;       /* of the leading run */
    Structure structure; /* likewise */
    Prospects prospects; /* likewise */
    Changes changes;
    TargetPath path;
    Recessions recessions;

    /* From a news.h5 that explains the leading run, the study's or its own, and scores.h5. Or NULL.
     */
    News *news;
    PastCauses factor_causes; /* of factor 1, ending in that news; all of them if no target leads */
    Scores *scores, *scores_by_horizon;
    PeriodScores *period_scores[N_CADENCES][N_CLOCKS];
    char *news_failure, *scores_failure; /* the stage's message, or NULL */
} Findings;

/* The arguments are those of study_read and recessions_read. Always call findings_free. */
bool findings_read(Findings *findings, const char *folder, const Names *runs,
                   const char *recessions, Error *error);
void findings_free(Findings *findings);

#endif
