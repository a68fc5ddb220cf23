/* How a nowcast moved since an earlier vintage, in the Units of its series. */
#ifndef RAGGED_REPORT_DATA_MOVE_H
#define RAGGED_REPORT_DATA_MOVE_H

#include "report/page/markup.h"
#include "results/news/news.h"
#include "results/summary/periods.h"
#include "results/units.h"

#define FACTOR_UNITS ((Units){.sign = "", .digits = 2, .scale = 1})

/* The numbers are NaN if the news does not explain it. */
typedef struct {
    int entry;    /* its position among the news' targets, or -1 */
    double slope; /* turns that target's parts into these units */
    double before, change, part[NEWS_PARTS];
    int digits; /* decimals enough to show them */
} NowcastMove;

/* `news` may be NULL. One of another vintage, panel or sampler run explains nothing. */
NowcastMove move_of_period(const News *news, const Panel *panel, const PeriodEstimate *period);

/* Of any of the news' targets; `entry` may be -1. */
NowcastMove move_of_entry(const News *news, int entry, Units units);

/* To so many decimals. */
double move_round(double value, int digits);

/* Likewise, and the parts still sum to the change: the remainder takes up the rounding. */
NowcastMove move_rounded(const NowcastMove *move, int digits);

/* "data revisions +0.02, remainder −0.01", so rounded, with the re-estimation if there was any. */
Phrase move_beyond_releases(const NowcastMove *move, int digits);

#endif
