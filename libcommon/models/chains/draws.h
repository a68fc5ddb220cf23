/* Runs the chains of any model and streams their draws into /posterior. */
#ifndef RAGGED_MODELS_CHAINS_DRAWS_H
#define RAGGED_MODELS_CHAINS_DRAWS_H

#include "io/tool.h"
#include "models/chains/checkpoint.h"
#include "models/chains/convergence.h"
#include "models/chains/settings.h"

/* /posterior/NAME, with the axes chain, draw and then `axes`, which the model has written. */
typedef struct {
    const char *name, *axes;
} Quantity;

typedef struct {
    const char *tool, *input; /* their names, for messages */
    const Quantity *quantities;
    int count;
    void *context;

    /*
     * Runs `thin` sweeps of one chain and writes the draw: quantity q at values[q]. When a run is
     * lengthened, `draw` goes back to half way. Called on threads, one for each chain.
     */
    bool (*advance)(void *context, int chain, int draw, int thin, float *const *values,
                    Error *error);

    /* Starts and warms up every chain. Passed over when a checkpoint is resumed. May be NULL. */
    bool (*warm_up)(void *context, Error *error);

    /* Adds all memory that warm_up and advance change and later depend on. NULL for no checkpoints.
     */
    void (*regions)(void *context, Regions *regions);

    /* Whether the chains are apart in a way that no sweeps will mend. May be NULL. */
    bool (*split_for_good)(void *context);
} Sampler;

/*
 * Writes the axes chain and draw, the quantities, and the attributes warmup, draws and thin as they
 * came out. Draws are written in a fixed order, so the file does not depend on the threads.
 */
bool draws_run(const Sampler *sampler, const ChainSettings *settings,
               const Convergence *convergence, bool quiet, Store *store, Error *error);

/* As tool_finish; once the output is in place it also removes the checkpoint. */
int draws_finish(Tool *tool, const ChainSettings *settings, bool ok, Error *error);

#endif
