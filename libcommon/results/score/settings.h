/* What to score, and against whom. */
#ifndef RAGGED_RESULTS_SCORE_SETTINGS_H
#define RAGGED_RESULTS_SCORE_SETTINGS_H

#include "io/option.h"
#include "results/score/scores.h"
#include "results/score/study.h"

typedef struct {
    Study study;
    Window without;
    Names rivals; /* their files */
} ScoreSettings;

/* Without March to September 2020: the pandemic's collapse and rebound. */
#define SCORE_DEFAULTS                                                                             \
    {                                                                                              \
        .study.panel = "unbalanced", .without = { 12 * 2020 + 2, 12 * 2020 + 8 }                   \
    }

extern const Option score_options[];

#endif
