/* Options that belong to one tool and to no layer below, kept where a plan can read them too. */
#ifndef RAGGED_STUDY_TOOL_OPTIONS_H
#define RAGGED_STUDY_TOOL_OPTIONS_H

#include "io/settings.h"
#include "models/dfm/files/estimate.h"

/* Of build-precision. */
typedef struct {
    Model model;
    DfmParameters parameters;
} PrecisionSettings;

#define PRECISION_DEFAULTS ((PrecisionSettings){.model = MODEL_DFM, .parameters.draw = -1})
extern const Option precision_options[];

/* Of sample-missing. */
typedef struct {
    int draws;
} ImputeSettings;

#define IMPUTE_DEFAULTS ((ImputeSettings){.draws = 8})
extern const Option impute_options[];

/* Of gibbs-var, for an int: refuses the settings of another model, and records this one. */
extern const Option var_model_option[];

/* Of summarize. */
typedef struct {
    const char *csv_folder;
    bool json, table, strict;
} SummaryOutputs;

extern const Option summary_output_options[];

#endif
