/* What each vintage said of the unpublished quarters of the study's main quarterly series: GDP. */
#ifndef RAGGED_REPORT_DATA_QUARTERS_H
#define RAGGED_REPORT_DATA_QUARTERS_H

#include "report/data/study.h"
#include "report/data/units.h"
#include "results/news/news.h"

/* One vintage's view of one quarter, in the Units of its series. */
typedef struct {
    const Run *run;
    int quarter; /* its last month */
    Band band;
    double q05, q95;
    bool converged;
    double outcome; /* in the first vintage that has it, or NaN */

    /* The news since an earlier vintage. Without any, by_group is NULL. */
    double before, part[NEWS_PARTS];
    double *by_group; /* [group of the leading run's panel] the releases */
} QuarterNowcast;

typedef struct {
    int series; /* in the leading run's panel */
    Units units;
    QuarterNowcast *items; /* by quarter, then by vintage */
    int count;

    /* The newest nowcast of the quarter that is due next; NULL if there is no such series. */
    const QuarterNowcast *headline;
    News *news; /* that explains it, or NULL */
    int target; /* its position there */
    Arena arena;
} Quarters;

/*
 * Of the runs of the leading run's panel. The series is the first quarterly one with GDP in its
 * name, or else the only one. Always call quarters_free.
 */
bool quarters_read(Quarters *quarters, const Study *study, const Panel *panel, Error *error);
void quarters_free(Quarters *quarters);

/* A quantity of a summary's aggregates: its series, the last month of its period, and its band. */
int aggregate_series(const Summary *summary, int quantity);
int aggregate_month(const Summary *summary, int quantity);
Band aggregate_band(const Summary *summary, int quantity);

#endif
