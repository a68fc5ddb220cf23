/* From a factor model's posterior and a newer pattern to a newer posterior. */
#ifndef RAGGED_MODELS_DFM_FILES_UPDATE_H
#define RAGGED_MODELS_DFM_FILES_UPDATE_H

#include "io/tool.h"

typedef struct {
    int window;  /* periods of the fit's data that are redrawn, with all later ones */
    int draws;   /* of each chain, at most */
    int sweeps;  /* for each draw */
    int threads; /* 0 for one on each core */
} UpdateSettings;

#define UPDATE_DEFAULTS ((UpdateSettings){.window = 12, .draws = 50, .sweeps = 3})

/* Flags only: the model's settings are the fit's. */
extern const Option update_options[];

/* The tool's input is the newer pattern. Creates and fills its output. */
bool dfm_update_posterior(Tool *tool, const Store *fitted, const UpdateSettings *settings,
                          Error *error);

#endif
