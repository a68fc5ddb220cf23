/* What differs between one year's calendar and another's: weekdays, and the feasts that move. */
#ifndef RAGGED_PANEL_WORKDAYS_H
#define RAGGED_PANEL_WORKDAYS_H

/* Good Friday and Shrove Tuesday count +1 in March when they fall in it, and -1 in their usual
 * month. */
enum { WORKDAYS_WEEKDAYS, WORKDAYS_EASTER, WORKDAYS_CARNIVAL, WORKDAYS_TERMS };

typedef struct {
    double term[WORKDAYS_TERMS]; /* the weekdays are counted from their long-run mean */
} Workdays;

/* Of a month or a quarter, numbered as in frequency.h. */
Workdays workdays_of(int frequency, int period);

/* The sum of its terms times `effects`. */
double workdays_effect(const double *effects, int frequency, int period);

#endif
