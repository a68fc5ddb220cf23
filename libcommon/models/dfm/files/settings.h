/* The factor model's settings: the section "dfm", and its part of the section "sampler". */
#ifndef RAGGED_MODELS_DFM_FILES_SETTINGS_H
#define RAGGED_MODELS_DFM_FILES_SETTINGS_H

#include "io/option.h"
#include "models/dfm/ensemble.h"

typedef struct {
    DfmSpec spec;
    json_t *anchors; /* for each factor a name or a list of alternatives; NULL for the paper's */
    json_t *blocks;  /* see members.h; NULL for none */
    Names drifting, white;
    double floor;     /* as a share of each series' usual_variance */
    const char *name; /* of the model, for the report */
} DfmSettings;

extern const Option dfm_options[];

typedef struct {
    DfmPlan plan;
    int kernels; /* 0 for the best that the processor runs, or else 1 + an Isa */
    bool keep_volatility;
    const char *start_from; /* an earlier posterior, or NULL */
} DfmSamplerSettings;

extern const Option dfm_sampler_options[];

DfmSamplerSettings dfm_default_sampler(void);

/* Sets plan.isa. Fails if this processor cannot run the kernels asked for. */
bool dfm_choose_kernels(DfmSamplerSettings *settings, Error *error);

#endif
