/* The scores of one series at one horizon, and the units in which the page shows them. */
#ifndef RAGGED_REPORT_DATA_SLICE_H
#define RAGGED_REPORT_DATA_SLICE_H

#include "report/page/markup.h"
#include "results/score/period_scores.h"
#include "results/units.h"

typedef struct {
    const PeriodScores *scores;
    int sample, series, horizon;
    Units units; /* from the scores' to the page's */
} Slice;

/* At no horizon yet, and in the units of the leading run unless score has compounded it. */
Slice slice_of(const Panel *lead, const PeriodScores *scores, int series);

/* At the scored horizon that is nearest to so many months or days; -1 if there is none. */
Slice slice_nearest(Slice slice, int distance);

/* In the second sample, if that leaves out some of its periods but not all. */
Slice slice_calm(Slice slice);

int slice_distance(Slice slice);
int slice_count(Slice slice, int method);
double slice_measure(Slice slice, int method, PeriodMeasure measure);

/* In the page's units: errors in log growth are in points, as the nowcasts are in per cent. */
double slice_shown(Slice slice, int method, PeriodMeasure measure);

/* Its nowcasts, scored or not, as a new array. */
int *slice_nowcasts(Slice slice, int *count);

/* As the tables' files have it. */
const char *slice_method_name(Slice slice, int method);

/* "at the quarter's end", "28 days before the release". */
Phrase slice_when(Slice slice);

#endif
