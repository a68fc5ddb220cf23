/* The group /bridge: the two members of each pooled nowcast, and how it depends on the data. */
#ifndef RAGGED_MODELS_BRIDGE_GROUP_H
#define RAGGED_MODELS_BRIDGE_GROUP_H

#include "base/memory.h"
#include "panel/pattern.h"

#define BRIDGE_GROUP "/bridge"

typedef enum { MEMBER_FACTOR, MEMBER_BRIDGE, MEMBERS } Member;

typedef struct {
    int periods, reach;
    int series, cells; /* of the panel and its pattern */
    double share;      /* the bridge's */

    int *cell;                           /* [period] of the pattern, in the period's last row */
    double *mean[MEMBERS], *sd[MEMBERS]; /* [period] transformed */
    double *coefficient; /* [period][series] transformed; the target's is that of its own lag */

    /*
     * In standardised units, a period's pooled mean is its constant plus the sum of the effects
     * times the factor model's mean cells, which are the stored ones less their shifts.
     */
    double *constant; /* [period] */
    double *effect;   /* [period][rows before its last, below `reach`][series] */
    double *shift;    /* [cell] */
    Arena arena;
} Pooling;

/* Allocates the arrays, zeroed, once the sizes are set. */
void pooling_allocate(Pooling *pooling);

bool pooling_write(const Pooling *pooling, const Panel *panel, const Pattern *pattern, Store *store,
                   Error *error);

/* A store without the group, or no pattern, gives no periods. Always free the arena. */
bool pooling_read(Pooling *pooling, const Store *store, const Panel *panel, const Pattern *pattern,
                  Error *error);

/* The period that ends in a cell, or -1. */
int pooling_find(const Pooling *pooling, int cell);

/* A member's mean for the period that ends in a cell; NaN if that was not pooled. */
double pooling_mean(const Pooling *pooling, Member member, int cell);

static inline double *pooling_effects(const Pooling *pooling, int period)
{
    return pooling->effect + (size_t)period * pooling->reach * pooling->series;
}

#endif
