/*
 * Series that are published less often than the panel's calendar. All their cells are missing, and
 * each published value is a weighted sum of them.
 *
 * A period's level (or its log) is the last of its rows' levels for a stock, and their mean for an
 * average. The weights follow from taking the code's differences at both frequencies. An averaged
 * growth rate thus has the weights of Mariano and Murasawa (2003), 1/3 2/3 1 2/3 1/3 for a quarter.
 */
#ifndef RAGGED_PANEL_AGGREGATION_H
#define RAGGED_PANEL_AGGREGATION_H

#include "panel/panel.h"

/* Rows first .. last, which may lie outside the panel. */
typedef struct {
    int first, last;
} Rows;

/* The sum over k of weight[k] times a series' value in row first + k. Free `weight`. */
typedef struct {
    int first, count;
    double *weight;
} Weights;

/*
 * The rows of the series' own period that holds `row`; that row alone unless it is aggregated.
 * A week belongs to the month in which it ends.
 */
Rows aggregation_period(const Panel *panel, int series, int row);

/* Those of its rows whose mean level is the period's. */
Rows aggregation_measured(const Panel *panel, int series, int row);

/* The last row of the period that comes `periods` of the series' own before that of `row`. */
int aggregation_row_before(const Panel *panel, int series, int row, int periods);

/*
 * How many times a cell differences neighbouring rows' levels. That is 0 for a change over a year,
 * but the cells of an aggregated yearly growth rate are growth from row to row.
 */
int aggregation_differences(const Panel *panel, int series);

/*
 * The series' cells in a difference of its levels, or their logs, in the periods that hold
 * rows[0] < ... < rows[d], where d is aggregation_differences. The periods need not be neighbours.
 * Sets coefficients[0 .. d] to those of the levels; the last is 1.
 */
Weights aggregation_across(const Panel *panel, int series, const int *rows, double *coefficients);

/* Its cells in the value that is published for the period that holds `row`. */
Weights aggregation_weights(const Panel *panel, int series, int row);

/* A series at its own frequency, in the units of /panel/y. */
typedef struct {
    int count;
    double *values; /* [period] oldest first, NaN where unpublished; to be freed */

    /*
     * The sums of a period's weights and of their squares, averaged over the periods: 3 and 19/9
     * for quarterly growth on a monthly calendar. If the cells were white noise, a variance of the
     * values would be `weight_squares` times theirs, which gives a Minnesota prior its scale.
     */
    double weight_sum, weight_squares;
} NativeSeries;

/* For any series: one that is not aggregated gives its column of y, with sums of 1. */
NativeSeries aggregation_native(const Panel *panel, int series);

#endif
