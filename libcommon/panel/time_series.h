/* One series' levels by period, at its own frequency or at the calendar's if that is lower. */
#ifndef RAGGED_PANEL_TIME_SERIES_H
#define RAGGED_PANEL_TIME_SERIES_H

#include "panel/frequency.h"

typedef struct {
    int frequency;
    int first, count; /* periods, numbered as in frequency.h */
    double *level;    /* [period] NaN where missing */
    int *row;         /* [period] its last in the sheet that has a value, for messages */
} TimeSeries;

/* The frequency of a sheet's rows, and that of one series in it, which may be lower. */
typedef struct {
    int rows, published;
} Frequencies;

/* A series that throughout has one value a quarter, or one a month, is published that often. */
Frequencies time_series_frequencies(const Sheet *sheet, int column, int rows);

/* Whether a sheet of days or weeks has such a monthly series. */
bool time_series_has_months(const Sheet *sheet, int rows);

/*
 * From a column of a sheet. Several rows make one period by
 * their mean, or for a stock by the last. A period that the sheet covers in part is missing, and so
 * is one that needs a missing row, except that days without a value are holidays.
 */
TimeSeries time_series_new(const Sheet *sheet, int column, Frequencies frequencies, int frequency,
                           Aggregation aggregation);
void time_series_free(TimeSeries *levels);

/* NaN outside the series. */
double time_series_level(const TimeSeries *levels, int period);

/* The first and the last period that has a level. If none has, the first is the greater. */
int time_series_first_period(const TimeSeries *levels);
int time_series_last_period(const TimeSeries *levels);

/* Forgets the periods that end after `day`. */
void time_series_cut(TimeSeries *levels, int day);

#endif
