/* The labelled axes of posterior quantities, carried from /posterior to the summary's groups. */
#ifndef RAGGED_RESULTS_SUMMARY_AXIS_H
#define RAGGED_RESULTS_SUMMARY_AXIS_H

#include "io/store.h"

typedef struct {
    char *name;
    int length;
    Names labels;    /* as text */
    int *days;       /* only for dates */
    double *numbers; /* only for numbers */
} Axis;

/*
 * Takes the labels from the group, or else from /panel, where they are there and of this length.
 * Otherwise it counts: factors from 1, anything else from 0.
 */
Axis axis_read(const Store *store, const char *group, const char *name, int length);
bool axis_write(const Axis *axis, Store *store, const char *group, Error *error);
void axis_free(Axis *axis);

#endif
