/*
 * The outlook: each series' unpublished periods as levels and growth, in the units of a briefing.
 * It is a table with a row for each series, period and measure. A series' rows are together, by
 * frequency (its own first, then quarters, then years), then by measure, and then in time.
 */
#ifndef RAGGED_RESULTS_OUTLOOK_OUTLOOK_H
#define RAGGED_RESULTS_OUTLOOK_OUTLOOK_H

#include "io/month.h"
#include "io/option.h"
#include "results/outlook/measure.h"
#include "results/summary/edge_draws.h"

typedef struct {
    int series;    /* a column of the panel */
    int frequency; /* of the period: WEEKLY, MONTHLY, QUARTERLY or YEARLY */
    int day;       /* the period's last */
    Measure measure;
    double mean, quantiles[N_QUANTILES];
    double below_zero;
    /* Of a quarter's growth, else NaN: it falls and so did the one before; any pair has so far. */
    double two_falls, two_falls_by_then;
    float
        *draws; /* [chain][draw] as quoted, for a quarter of a quarterly series; never read back */
} OutlookRow;

/* A zeroed Outlook is empty. */
typedef struct {
    int count;
    OutlookRow *rows;
    Names thresholds;    /* as the user wrote them */
    double *probability; /* [row][threshold] NaN where it is of another series or measure */
} Outlook;

typedef struct {
    Names thresholds; /* as in threshold.h */
} OutlookSettings;

/* The section "outlook". */
extern const Option outlook_options[];

/*
 * The unpublished figures after each series' last transformed value, but for periods that ended
 * over a year before the latest data. The mean of growth, and of the level of a series in logs, is
 * taken in logs. Always call outlook_free.
 */
bool outlook_compute(Outlook *outlook, const EdgeDraws *run, const OutlookSettings *settings,
                     Error *error);

/* Two outlooks with the same rows, and the first less the second, draw by draw. */
typedef enum { SIDE_SCENARIO, SIDE_BASELINE, SIDE_DIFFERENCE, N_SIDES } Side;

/* Fails unless the runs have the same cells and as many draws. Always free all the sides. */
bool outlook_compare(Outlook sides[N_SIDES], const EdgeDraws *scenario, const EdgeDraws *baseline,
                     const OutlookSettings *settings, Error *error);

void outlook_free(Outlook *outlook);

/* "2027", "2026Q2", "2026-04" or a week's "2026-04-11". */
DateText outlook_period_text(const OutlookRow *row);

#endif
