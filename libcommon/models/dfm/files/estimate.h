/* The work of gibbs-dfm and of build-precision, from one store to the next. */
#ifndef RAGGED_MODELS_DFM_FILES_ESTIMATE_H
#define RAGGED_MODELS_DFM_FILES_ESTIMATE_H

#include "io/tool.h"
#include "models/chains/draws.h"
#include "models/dfm/files/settings.h"

typedef struct {
    DfmSettings model;
    DfmSamplerSettings sampler;
    ChainSettings chains;
    Convergence convergence;
} DfmJob;

DfmJob dfm_default_job(void);

/* Creates the tool's output, with /posterior and /modes. */
bool dfm_estimate(Tool *tool, const DfmJob *job, Error *error);

/* Which parameters the missing cells' precision is given: a stored draw, or starting values. */
typedef struct {
    const char *posterior; /* a path, or NULL */
    int chain, draw;       /* as for dfm_posterior_read_draw */
} DfmParameters;

/* Creates the tool's output, with /precision. */
bool dfm_build_precision(Tool *tool, const DfmSettings *settings, const DfmParameters *parameters,
                         Error *error);

#endif
