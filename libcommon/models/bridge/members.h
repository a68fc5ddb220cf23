/* The draws of a target's open periods by the factor model and by the bridge, and their pool. */
#ifndef RAGGED_MODELS_BRIDGE_MEMBERS_H
#define RAGGED_MODELS_BRIDGE_MEMBERS_H

#include "models/bridge/equation.h"
#include "models/bridge/group.h"
#include "models/bridge/open_periods.h"
#include "models/chains/stored.h"

/* Open periods in a row that may use the same series, and so have one equation. */
typedef struct {
    int first, end;
    Equation equation;
    Weights *weights; /* [period - first][term] */
    double *b;        /* the regression's posterior mean */
} Stretch;

static inline const Weights *stretch_weights(const Stretch *stretch, int period, int term)
{
    return &stretch->weights[(period - stretch->first) * stretch->equation.count + term];
}

typedef struct {
    int target;
    OpenPeriods open;
    Stretch *stretches;
    int n_stretches;
    size_t length;          /* the draws of all chains */
    double *draws[MEMBERS]; /* [period][draw] standardised */
    Arena arena;
} Members;

/* A new grid of the run's posterior means; NULL on failure. */
double *members_mean_grid(const StoredRun *run, Error *error);

/*
 * Once the periods and their equations are set: a draw of the regression for each of the run's. The
 * bridge's draws are then moved alike, so that their mean is the equation's value at the mean
 * coefficients and cells. That has far less Monte Carlo error, and is linear in the data.
 */
bool members_draw(Members *members, const StoredRun *run, const double *means, int seed,
                  Error *error);

/*
 * Sets shifts[draw][period] to what pooling adds to the factor model's draws. Each is averaged with
 * the bridge's draw of the same rank: the two err together, so independent draws would give too
 * narrow a band. The ranks also keep the factor model's ties between periods and series.
 */
void members_pool(const Members *members, double share, double *shifts);

void members_free(Members *members);

#endif
