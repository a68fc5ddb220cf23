/* The periods of a target that a bridge may move, and the cells by which it moves them. */
#ifndef RAGGED_MODELS_BRIDGE_OPEN_PERIODS_H
#define RAGGED_MODELS_BRIDGE_OPEN_PERIODS_H

#include "base/memory.h"
#include "gauss/constraints.h"
#include "panel/aggregation.h"
#include "panel/pattern.h"

/*
 * They follow the target's last published value. A cell that any constraint weighs stays as it is,
 * and so does a period in which a constraint ends: outside information outranks the bridge.
 */
typedef struct {
    int count;
    int *row;         /* [period] its last */
    Weights *weights; /* [period] */
    int first_row;    /* the first after the published values */
    int first_cell;   /* of the pattern, in that row */
    int cells;        /* from there to the panel's end */

    /*
     * The variance by which a published value may differ from the sum of its cells, as revisions
     * make it. A nowcast is of that sum.
     */
    double revision;

    /* Private. */
    bool *held;     /* [cell] */
    double *factor; /* of W W', where W has the periods' weights on the other cells */
    double *work;
    Arena arena;
} OpenPeriods;

/* Always free the arena. */
OpenPeriods open_periods_find(const Panel *panel, const Pattern *pattern,
                              const Constraints *constraints, int target);

/* Sets moves[cell] to the least, in squares, that move each period's sum by shifts[period]. */
void open_periods_spread(const OpenPeriods *open, const double *shifts, double *moves);

#endif
