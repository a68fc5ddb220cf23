/*
 * Saved progress of a sampler, from which a rerun goes on to the same numbers.
 *
 * FILE is a snapshot of memory, replaced whole; FILE.draws holds the batches of draws so far. Both
 * are scratch for one build of one tool: any other input, setting or build makes them void.
 * The snapshot holds the checksums of both.
 */
#ifndef RAGGED_MODELS_CHAINS_CHECKPOINT_H
#define RAGGED_MODELS_CHAINS_CHECKPOINT_H

#include "io/store.h"
#include "models/chains/regions.h"

typedef struct Checkpoint Checkpoint;

/*
 * `output` has the input's groups and the settings, which identify the run. Takes over the regions.
 * With a NULL path the checkpoint is never due and restores nothing. NULL on failure.
 */
Checkpoint *checkpoint_open(const char *path, double seconds, const Store *output, Regions regions,
                            Error *error);
void checkpoint_close(Checkpoint *checkpoint);

/* Fills the regions from a sound snapshot of this run. Of any other it prints a note instead. */
bool checkpoint_restore(Checkpoint *checkpoint);

/* Saves the regions if it is time to. */
bool checkpoint_save(Checkpoint *checkpoint, Error *error);

/* Draws, at a place in FILE.draws that the caller chooses. */
bool checkpoint_put(Checkpoint *checkpoint, size_t place, const void *data, size_t bytes,
                    Error *error);
bool checkpoint_get(Checkpoint *checkpoint, size_t place, void *data, size_t bytes, Error *error);

void checkpoint_remove(const char *path);

#endif
