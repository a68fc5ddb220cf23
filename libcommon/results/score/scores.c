#include "results/score/scores.h"

#include <stdlib.h>

const char *const SCORE_METHOD_NAMES[SCORE_METHODS] = {"model", "ar2"};
const char *const SCORE_MEASURE_NAMES[SCORE_MEASURES] = {"rmse", "crps", "coverage68",
                                                         "coverage90"};
const char *const SCORE_KEY_NAMES[SCORE_KEYS] = {"series", "horizon"};
const char *const SCORE_TABLE_NAMES[SCORE_KEYS] = {"scores", "scores_by_horizon"};

void scores_allocate(Scores *scores)
{
    const size_t rows = (size_t)SCORE_SAMPLES * scores->series.count;
    scores->count = ARENA_NEW(&scores->arena, int, rows);
    scores->unconverged = ARENA_NEW(&scores->arena, int, rows);
    for (int m = 0; m < SCORE_MEASURES; m++)
        scores->measure[m] = arena_array(&scores->arena, rows * SCORE_METHODS, sizeof(double));
}

void scores_free(Scores *scores)
{
    if (!scores)
        return;
    names_free(&scores->samples);
    names_free(&scores->series);
    arena_free(&scores->arena);
    free(scores);
}
