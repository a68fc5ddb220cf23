/* Independent jobs on threads. */
#ifndef RAGGED_MODELS_CHAINS_PARALLEL_H
#define RAGGED_MODELS_CHAINS_PARALLEL_H

#include "base/error.h"

typedef bool Job(void *context, int index, Error *error);

/* Runs job(context, i) for every i below `count`. The error is that of the lowest i that failed. */
bool parallel_run(Job *job, void *context, int count, int threads, Error *error);

#endif
