/* A series' transformed values as a reader wants them: growth and its changes in per cent. */
#ifndef RAGGED_RESULTS_UNITS_H
#define RAGGED_RESULTS_UNITS_H

#include "panel/panel.h"
#include "stats/diagnostics.h"

typedef struct {
    double to_log;    /* a transformed value times this is the log growth shown; 0 if no growth */
    char words[80];   /* "per cent a year" */
    const char *sign; /* "%" or "" */
    int digits;       /* as for phrase_number */
    double scale;     /* if it is no growth, a transformed value times this is shown */
} Units;

/* Growth that was scaled to a year, as 400*dlog of a quarter, is a compound annual rate. */
Units units_of(const Panel *panel, int series);

/* Of the log growth of the series' level from one period of this frequency to the next. */
Units units_of_growth(const Panel *panel, int series, int frequency);

/* The same units, whose words say so if ragged removed a seasonal pattern from the series. */
Units units_adjusted(Units units, const Panel *panel, int series);

typedef struct {
    char text[48];
} Wording;

/* What the model sees of a series: "monthly growth", "the monthly change in inflation". */
Wording units_transformation(const Panel *panel, int series);

/* "quarter", "month" or "week". */
const char *units_period(const Panel *panel, int series);

/* The quoted figure. A mean or a quantile is found in transformed units first, and then shown. */
double units_show(Units units, double transformed);

/* Its mean and quantiles shown, and its sd times the slope at the mean. */
DrawSummary units_show_summary(Units units, DrawSummary summary);

/* What turns the parts of a change from `before` to `after` into parts of the change shown. */
double units_slope(Units units, double before, double after);

#endif
