/* The part of a panel that is ordinary and full enough to judge its factors by. */
#ifndef RAGGED_MODELS_CHOICE_SCREEN_H
#define RAGGED_MODELS_CHOICE_SCREEN_H

#include <stdbool.h>

typedef struct {
    int periods, series;
    double *y;       /* [periods][series] of the periods kept; NaN where missing or an outlier */
    int crises;      /* periods left out for their outliers */
    bool *core;      /* [series] varies, and has values in half of the periods kept */
    bool *barred;    /* [series] is to be an anchor only if no other can; the caller sets these */
    double *quality; /* [series] from 0 to 1: the share of those periods that it was published in,
                        halved if it has ended, and again if it seldom changes */
} Screened;

/*
 * Keeps the periods of `y`, periods x series, that have half as many values as the fullest and are
 * no crisis, in which a tenth of the values, and at least two, lie over 4 interquartile ranges from
 * their series' medians. Other values are outliers at 10, as in McCracken and Ng (2016).
 */
Screened screen_panel(const double *y, int periods, int series);

/* In the periods that both have; 0 if those are too few to tell. */
double screened_correlation(const Screened *data, int first, int second);

void screened_free(Screened *screened);

#endif
