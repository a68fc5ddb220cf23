/*
 * One target's bridge equation: its regressors, their priors, and the regression that follows.
 * A "grid" is a completed panel, [time][series], standardised as /panel/y; so are the target's
 * values here, each the weighted sum of its cells in a period.
 */
#ifndef RAGGED_MODELS_BRIDGE_EQUATION_H
#define RAGGED_MODELS_BRIDGE_EQUATION_H

#include "models/bridge/regression.h"
#include "models/bridge/settings.h"
#include "panel/aggregation.h"

/* A series added up over a period of the target. The target's own is that of the period before. */
typedef struct {
    int series;
    double centre;
    double mean, sd; /* its coefficient is mean + sd b, in the target's usual deviations */
} Term;

typedef struct {
    const Panel *panel; /* borrowed */
    int target;
    double centre, spread; /* of the target */
    Term *terms;           /* the shrunk ones first, then the parts */
    int count;
    Regression regression; /* those terms, the intercept, and the steps by which it has drifted */
    Arena arena;
} Equation;

/*
 * From the target's published periods. False if they are too few, or if no other series is left to
 * explain them. Always free the arena.
 *
 * The grid holds posterior means: a drawn cell would add noise that the target does not share, and
 * so pull the coefficient of a series that starts late toward zero.
 */
bool equation_build(Equation *equation, const Panel *panel, int target, const Role *roles,
                    const BridgeSettings *settings, const double *grid);

/* The cells of a term's series, for the target's period that ends in a row. */
Weights equation_weights(const Equation *equation, int term, int row);

/* The weighted sum of a series' cells. */
double grid_sum(const Panel *panel, const double *grid, int series, const Weights *weights);

/* The equation's value, given each term's sum, the regression's b, and a draw of its error. */
double equation_value(const Equation *equation, const double *sums, const double *b, double error);

/* The change in that value for a unit of one term's sum. */
double equation_slope(const Equation *equation, int term, const double *b);

#endif
