/* What each vintage said of the unpublished periods of the study's first target. */
#ifndef RAGGED_REPORT_DATA_TARGET_PATH_H
#define RAGGED_REPORT_DATA_TARGET_PATH_H

#include "models/bridge/group.h"
#include "report/data/causes.h"
#include "report/data/study.h"

/* One vintage's view of one period, in the Units of its series. */
typedef struct {
    const Run *run;
    int day; /* of the period's last row */
    DateText date;
    Band band, level; /* the level's middle is its median; NaN if unknown */
    double q05, q95;
    double member[MEMBERS]; /* the means that it pools; NaN if it is the factor model's alone */
    double bridge_share;
    bool converged;
    double outcome;   /* in the first vintage that has it, or NaN */
    Vintage released; /* that one */
    double scored;    /* the outcome that the track record takes, or else that one */

    /* The news since an earlier vintage. Without any, by_group is NULL. */
    NowcastMove move;
    double *by_group; /* [group of the leading run's panel] the releases */
} TargetNowcast;

typedef struct {
    int series; /* in the leading run's panel */
    Units units;
    TargetNowcast *items; /* by period, then by vintage */
    int count;

    /* The newest nowcast of the period that is due next; NULL if there is none, or no target. */
    const TargetNowcast *headline;
    News *news;        /* that explains it, or NULL */
    PastCauses causes; /* of each vintage's nowcast of the period that was due next */
    Arena arena;
} TargetPath;

/* Of the runs of the leading run's panel; `lead` is that run's. Always call target_path_free. */
bool target_path_read(TargetPath *path, const Study *study, const Summary *lead, Error *error);
void target_path_free(TargetPath *path);

/* In the Units of its series; and its level, about the median. */
Band period_band(const Panel *panel, const PeriodEstimate *period);
Band period_level(const PeriodEstimate *period);

/* A headline has one decimal, as agencies publish growth; two if it is known that closely. */
int headline_digits(Units units, Band band);

/* False if it has been unpublished for so long that its series must have ended. */
bool period_is_recent(const Panel *panel, const PeriodEstimate *period);

#endif
