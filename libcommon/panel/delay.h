/* How long after the end of a period its value is published. */
#ifndef RAGGED_PANEL_DELAY_H
#define RAGGED_PANEL_DELAY_H

#include <stdbool.h>

/* A survey may come out before its month is over, so a delay in days may be negative. */
enum { DELAY_FEWEST_DAYS = -92, DELAY_MOST_DAYS = 3660, DELAY_MOST_MONTHS = 120 };

typedef enum { DELAY_NONE, DELAY_DAYS, DELAY_MONTHS } DelayUnit;

/* Zeroed, it is no delay that anyone gave. One in months runs to the last day of a month. */
typedef struct {
    DelayUnit unit;
    int count;
} Delay;

/* Reads 45d, "45 days", 2m or "2 months"; and a bare number, in `unit` unless that is none. */
bool delay_parse(const char *text, DelayUnit unit, Delay *delay);

/* For a series of that frequency, of which nothing else is known. */
Delay delay_usual(int frequency);

/* The day of publication of a period that ends on the day `end`. */
int delay_release(Delay delay, int end);

/* The last day on which a period can end, and be published by `day`. */
int delay_last_end(Delay delay, int day);

#endif
