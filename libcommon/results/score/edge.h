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

typedef struct {
    const EdgeDraws *run;
    const Rules *rules;
    int count;
    int *cell;      /* [count] in the run's pattern; for a quarter, its last */
    double *actual; /* [count] in the run's transformed units; NaN until released */
    int *released;  /* [count] the vintage that gave it */
    Arena arena;
} Edge;

/* N_CADENCES for a series that is not scored on its own. */
Cadence edge_cadence(const EdgeDraws *run, int series);

/* Of the aggregated series, only those with a cadence count. Release the arena. */
Edge edge_find(const EdgeDraws *run, const Rules *rules);

/* Takes from a later vintage the outcomes that are still open. */
void edge_settle(Edge *edge, const Panel *later, int vintage);
bool edge_is_settled(const Edge *edge);

/* Appends a nowcast for each month and quarter. `unit` has one for each of the run's series. */
void edge_score(const Edge *edge, int vintage, const double *unit, Record *record);

#endif
