/* Dates. A day counts from 1970-01-01; a month is 12 * year + (0 for January). */
#ifndef RAGGED_PANEL_CALENDAR_H
#define RAGGED_PANEL_CALENDAR_H

#include "io/month.h"

/* The days of the years 1 to 9999, which is all that these functions take. */
enum { CALENDAR_FIRST_DAY = -719162, CALENDAR_LAST_DAY = 2932896 };

/* The month and the day of the month count from 1. To calendar_day, 32 January is 1 February. */
bool calendar_is_date(int year, int month, int day);
int calendar_day(int year, int month, int day);

int calendar_month_of(int day);
int calendar_first_day(int month);

DateText calendar_day_text(int day);   /* 2020-04-01 */
DateText calendar_month_text(int day); /* 2020-04 */

#endif
