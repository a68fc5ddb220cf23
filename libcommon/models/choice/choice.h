/* The factor model's settings that may be "auto", and their values for a panel. */
#ifndef RAGGED_MODELS_CHOICE_CHOICE_H
#define RAGGED_MODELS_CHOICE_CHOICE_H

#include "io/option.h"
#include "panel/target.h"

typedef struct {
    json_t *factors, *anchors, *blocks, *max_sweeps; /* as gibbs-dfm takes them, or "auto" */
    int most_factors;
    bool all_anchors, criterion;
} ChoiceSettings;

/* Up to 8 factors the sampler has its fast kernels. */
#define CHOICE_DEFAULTS                                                                            \
    {                                                                                              \
        .most_factors = 8                                                                          \
    }

extern const Option choice_options[];

/*
 * The settings that take the place of "auto", in the form of the settings file; a new reference.
 * If none is "auto", the factors and anchors are, unless given. Blocks go with their anchors, so
 * where those are chosen any blocks are too. Factor 1 is chosen for the first target. The notes say
 * what was chosen.
 */
json_t *choice_make(const Panel *panel, const Targets *targets, const ChoiceSettings *settings,
                    Names *notes, Error *error);

#endif
