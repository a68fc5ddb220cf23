/* What every sampler is told about its chains. */
#ifndef RAGGED_MODELS_CHAINS_SETTINGS_H
#define RAGGED_MODELS_CHAINS_SETTINGS_H

#include "io/option.h"

typedef struct {
    int chains;
    int warmup;  /* sweeps of each chain */
    int draws;   /* kept, of each chain */
    int thin;    /* sweeps for each kept draw */
    int threads; /* 0 for one on each core */
    bool until_converged;
    int max_sweeps;         /* of each chain after warm-up, under until_converged */
    const char *checkpoint; /* a path, or NULL */
    double checkpoint_seconds;
} ChainSettings;

#define CHECKPOINT_SECONDS 30

extern const Option chain_options[];

/* How many threads to start. Also holds BLAS to one, since the chains are the parallel part. */
int chains_claim_threads(const ChainSettings *settings);

#endif
