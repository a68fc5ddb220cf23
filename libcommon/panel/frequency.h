/* Days, weeks, months and quarters, each numbered consecutively. A week runs Sunday to Saturday. */
#ifndef RAGGED_PANEL_FREQUENCY_H
#define RAGGED_PANEL_FREQUENCY_H

#include "io/month.h"
#include "panel/csv/sheet.h"
#include "panel/panel.h"

/* Beside the frequencies of a panel, one that only a file can have. */
enum { DAILY = 365 };

/* The number of the period that holds `day`. */
int period_of(int frequency, int day);

int period_last_day(int frequency, int period);

/* The period that holds a day: "2020Q2", "2020-04", the day for a week, or a year's "2020". */
DateText period_text_of_day(int frequency, int day);

/* The day that dates the row after one dated `day`; for daily data, the next weekday. */
int period_next_date(int frequency, int day);

/* The day that dates the row before. */
int period_previous_date(int frequency, int day);

/* By the commonest step between dates. */
int frequency_of_rows(const Sheet *sheet);

/* The same, but fails if a period is repeated or, but for days, skipped. */
bool frequency_of_sheet(const Sheet *sheet, int *frequency, Error *error);

/* Adds an empty row for each period that is skipped, if that is all that is amiss. */
bool frequency_fill_rows(Sheet *sheet, Error *error);

#endif
