/*
 * A summary's estimates of whole periods, in transformed units: those of the aggregated series, and
 * then the missing cells of the other targets.
 *
 *     for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);)
 */
#ifndef RAGGED_RESULTS_SUMMARY_PERIODS_H
#define RAGGED_RESULTS_SUMMARY_PERIODS_H

#include "io/month.h"
#include "results/summary/summary.h"

typedef struct {
    const Block *block;       /* "aggregate" or "missing" */
    const Estimate *estimate; /* of that block */
    int quantity;             /* in both */
    int series, row, cell;    /* the period's last row, and its cell of the pattern */
    int target;               /* the series' place among the targets, or -1 */
    bool of_any_series;       /* set it to visit the cells of series that are no target too */
    int visited;              /* private */
} PeriodEstimate;

/* These advance a PeriodEstimate that starts zeroed, and are false after the last. */
bool periods_next(const Summary *summary, PeriodEstimate *period);

/* Only the periods after their series' last published one. */
bool periods_next_nowcast(const Summary *summary, PeriodEstimate *period);

double period_quantile(const PeriodEstimate *period, int level);

/* The mean, sd and quantiles as the page, the tables and the terminal quote them. */
DrawSummary period_quoted(const Panel *panel, const PeriodEstimate *period);

/* The last month of the series' period that holds a row; for a week, the month of its end. */
int period_last_month(const Panel *panel, int series, int row);

/* The transformed value that was published for the period that ends in a row, or NaN. */
double period_published(const Panel *panel, int series, int row);

/* The row of the series' last published value, even if a gap before it hides its change. */
int period_last_published(const Panel *panel, int series);

/* The series' period that holds a row: "2020Q2", "2020-04" or a week's "2020-04-11". */
DateText period_text(const Panel *panel, int series, int row);

/* "GDP 2020Q2". A new string. */
char *period_label(const Panel *panel, int series, int row);

#endif
