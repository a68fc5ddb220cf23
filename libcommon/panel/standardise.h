/* Outliers and scaling of one series, in place. NaN marks a missing value and stays one. */
#ifndef RAGGED_PANEL_STANDARDISE_H
#define RAGGED_PANEL_STANDARDISE_H

#include "base/error.h"

/* FRED-MD's rule: values more than 10 interquartile ranges from the median become missing. */
void remove_outliers(double *values, int count);

/* To mean 0 and sample standard deviation 1. The message on failure continues a series' name. */
bool standardise(double *values, int count, double *center, double *scale, Error *error);

#endif
