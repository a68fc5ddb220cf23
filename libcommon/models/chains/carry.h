/* Arrays of /posterior, taken over from one panel to another whose series and periods differ. */
#ifndef RAGGED_MODELS_CHAINS_CARRY_H
#define RAGGED_MODELS_CHAINS_CARRY_H

#include "models/chains/stored.h"

/* A stored axis, and the axis that is made of it. */
typedef struct {
    int stored, length;
    const int *from; /* [length] stored positions, or -1 for NaN; NULL to keep them all */
} AxisMap;

enum { CARRY_MOST_AXES = 3 };

/* /posterior/NAME, whose axes are the chain and then the `rank` given. A new array, or NULL. */
float *carry_read(const Store *store, const char *name, int chains, const AxisMap *axes, int rank,
                  Error *error);

/* Writes the axes chain and draw, and the attributes that describe the run and its model. */
bool carry_begin(const StoredRun *from, int draws, Store *store, Error *error);

/* A whole array, whose `axes` are written. Fails if a value is not finite. */
bool carry_write(Store *store, const char *name, const char *axes, const float *values,
                 Error *error);

#endif
