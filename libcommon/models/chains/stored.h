/* Reading back any model's /posterior, with the panel that it is of. */
#ifndef RAGGED_MODELS_CHAINS_STORED_H
#define RAGGED_MODELS_CHAINS_STORED_H

#include "io/array.h"
#include "panel/pattern.h"

typedef struct {
    const Store *store; /* borrowed */
    Panel *panel;
    Pattern *pattern;
    int chains, draws; /* both at least 1 */
} StoredRun;

/* Always call stored_run_free. */
bool stored_run_read(StoredRun *run, const Store *store, Error *error);
void stored_run_free(StoredRun *run);

/* Fails unless /posterior/NAME has this shape, in which SHAPE_ANY becomes the size found. */
bool stored_run_expect(const StoredRun *run, const char *name, Shape *shape, Error *error);

/*
 * One chain's part of /posterior/NAME, from `first` and `count` long on the second axis, as a new
 * array of finite values; NULL on failure.
 */
double *stored_run_slab(const StoredRun *run, const char *name, int chain, int first, int count,
                        Error *error);

/* How many draws to read at once from `first`, if one draw has this many values. */
int stored_run_batch(const StoredRun *run, int first, size_t values);

#endif
