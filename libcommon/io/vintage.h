/* When a set of data was current: on a day, or in a month, which stands for its last day. */
#ifndef RAGGED_IO_VINTAGE_H
#define RAGGED_IO_VINTAGE_H

#include "io/month.h"

/* Zeroed, it is no vintage: test `month`. */
typedef struct {
    int month;        /* as in io/month.h */
    int day_of_month; /* from 1; 0 if the vintage is the month */
} Vintage;

/* Here, as in panel/calendar.h, a day counts from 1970-01-01. */
Vintage vintage_of_day(int day);
Vintage vintage_of_month(int month);

/* For a month, its last. */
int vintage_day(Vintage vintage);

/* By day, as for qsort: 2020-05 equals 2020-05-31. No vintage comes before any. */
int vintage_compare(Vintage first, Vintage second);

/* 2020-05 or 2020-05-17 */
DateText vintage_text(Vintage vintage);

/* Reads either form, if the calendar has that day. On failure `vintage` is left alone. */
bool vintage_parse(const char *text, Vintage *vintage);

#endif
