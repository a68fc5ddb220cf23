/* One cell of a vintage's ragged edge: what was forecast, and what came out. */
#ifndef RAGGED_MODELS_SCORE_NOWCAST_H
#define RAGGED_MODELS_SCORE_NOWCAST_H

#include "models/score/predictive.h"
#include "models/score/scores.h"

/* Values are in the transformed units of the nowcast's own vintage. */
typedef struct {
    int vintage, day;
    int series;    /* a position in the list's names */
    int steps;     /* periods since the series' last observation */
    int released;  /* the vintage that gave `actual` */
    double actual; /* NaN until then */
    double unit;   /* makes errors comparable across series and vintages */
    double rhat;
    Predictive forecast[SCORE_METHODS];
} Nowcast;

/* A zeroed list is empty. */
typedef struct {
    Nowcast *items;
    int count;
    Names series;
    bool simulated;
} Nowcasts;

/* Appends a nowcast of this series, otherwise zeroed. It moves at the next call. */
Nowcast *nowcasts_add(Nowcasts *nowcasts, const char *series);
void nowcasts_free(Nowcasts *nowcasts);

/* The second sample leaves out nowcasts of the months `from` to `to`. */
Scores *nowcasts_tally(const Nowcasts *nowcasts, int from, int to);

#endif
