/* The ragged edge of one run: its cells, their draws, and their outcomes as these come in. */
#ifndef RAGGED_MODELS_SCORE_EDGE_H
#define RAGGED_MODELS_SCORE_EDGE_H

#include "models/chains/stored.h"
#include "models/score/nowcast.h"

typedef struct {
    const StoredRun *run;
    int count;
    int *cell;      /* [count] in the run's pattern */
    double *actual; /* [count] in the run's transformed units; NaN until released */
    int *released;  /* [count] the vintage that gave it */
    Arena arena;
} Edge;

/* Leaves out series of lower frequency, whose cells are never published. Release the arena. */
Edge edge_find(const StoredRun *run);

/* Takes from a later vintage the outcomes that are still open. */
void edge_settle(Edge *edge, const Panel *later, int vintage);
bool edge_is_settled(const Edge *edge);

/* Appends a nowcast for each cell. `unit` has one for each of the run's series. */
bool edge_score(const Edge *edge, int vintage, const double *unit, Nowcasts *nowcasts,
                Error *error);

#endif
