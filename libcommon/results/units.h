/* A series' transformed values as a reader wants them: growth and its changes in per cent. */
#ifndef RAGGED_RESULTS_UNITS_H
#define RAGGED_RESULTS_UNITS_H

#include "panel/panel.h"

typedef struct {
    double to_log;    /* a transformed value times this is the log growth shown; 0 if no growth */
    char words[80];   /* "per cent a year" */
    const char *sign; /* "%" or "" */
    int digits;       /* as for phrase_number */
    double scale;     /* if it is no growth, a transformed value times this is shown */
} Units;

/* Growth that was scaled to a year, as 400*dlog of a quarter, is a compound annual rate. */
Units units_of(const Panel *panel, int series);

/* "quarter", "month" or "week". */
const char *units_period(const Panel *panel, int series);

double units_show(Units units, double transformed);

/* What turns the parts of a change from `before` to `after` into parts of the change shown. */
double units_slope(Units units, double before, double after);

#endif
