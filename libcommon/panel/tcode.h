/*
 * FRED-MD's transformation codes (McCracken and Ng 2016), on a level x:
 *   1  x        2  Δx        3  Δ²x        7  Δ(x / previous x - 1)
 *   4  log x    5  Δlog x    6  Δ²log x
 */
#ifndef RAGGED_PANEL_TCODE_H
#define RAGGED_PANEL_TCODE_H

#include <stdbool.h>

enum {
    TCODE_LEVEL = 1,
    TCODE_DIFFERENCE,
    TCODE_SECOND_DIFFERENCE,
    TCODE_LOG,
    TCODE_GROWTH,
    TCODE_GROWTH_CHANGE,
    TCODE_PERCENT_CHANGE, /* the change in growth again, without logs */
    TCODE_FIRST = TCODE_LEVEL,
    TCODE_LAST = TCODE_PERCENT_CHANGE
};

bool tcode_is_valid(double code);
bool tcode_takes_log(int code);

/* For a code that takes the log: the one that takes the same differences of the level. */
int tcode_without_log(int code);

/* The level x, or its log: that of which codes 1 to 6 are a difference. */
double tcode_linear_level(int code, double x);

/* How many earlier levels the code needs: 0, 1 or 2. */
int tcode_lags(int code);

/*
 * Whether the code's value for a long period is a weighted sum of its values for the short ones in
 * it. A second difference is so only if the long periods are `even`, all of one length.
 */
bool tcode_aggregates(int code, bool even);

/* The transformed value of the level x after x1 and, before that, x2. NaN if one needed is. */
double tcode_apply(int code, double x, double x1, double x2);

/* The level x for which tcode_apply gives `value`. */
double tcode_invert(int code, double value, double x1, double x2);

#endif
