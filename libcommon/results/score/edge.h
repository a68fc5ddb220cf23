/* The ragged edge of one run: its unpublished months and quarters, and their outcomes. */
#ifndef RAGGED_RESULTS_SCORE_EDGE_H
#define RAGGED_RESULTS_SCORE_EDGE_H

#include "results/score/nowcast.h"
#include "results/score/rivals.h"
#include "results/summary/edge_draws.h"

/* What is scored, and how. */
typedef struct {
    int from, to;    /* the months whose nowcasts count, a quarter by its last; 0 for no bound */
    bool log_growth; /* leaves 400*dlog as it is, in place of compounding it */
    Rivals rivals;   /* may give the quarters' outcomes */
} Rules;

/* A nowcast whose outcome is awaited. */
typedef struct {
    Nowcasts *list;
    int position;    /* in it */
    int row, series; /* in the run's panel; for a quarter, its last row */
    double *draws;   /* transformed */
    double benchmark_sd;
    bool wants_density; /* as those that are scored one by one do */
} Awaited;

typedef struct {
    Vintage vintage;
    Panel *panel;
    size_t length; /* of each nowcast's draws */
    Awaited *awaited;
    int count;
} Edge;

/* N_CADENCES for a series that is not scored on its own. */
Cadence edge_cadence(const EdgeDraws *run, int series);

/*
 * Appends to the record a nowcast for each month and quarter; of the aggregated series, only those
 * with a cadence count. `unit` has one for each series. Takes over the run's panel.
 */
Edge edge_open(EdgeDraws *run, const Rules *rules, Vintage vintage, const double *unit,
               Record *record);

/* Scores the nowcasts whose outcomes a later vintage has. They are then no longer awaited. */
void edge_settle(Edge *edge, const Panel *later, Vintage vintage);

/* Completes the rest without a release, and frees the edge. */
void edge_close(Edge *edge);

#endif
