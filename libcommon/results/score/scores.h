/* How a study's nowcasts did against later releases. See docs/methods/scoring.md. */
#ifndef RAGGED_RESULTS_SCORE_SCORES_H
#define RAGGED_RESULTS_SCORE_SCORES_H

#include "base/memory.h"
#include "io/names.h"

#include <stdbool.h>

typedef enum { SCORE_MODEL, SCORE_AR2, SCORE_METHODS } ScoreMethod;
typedef enum { SCORE_ALL_MONTHS, SCORE_WITHOUT_WINDOW, SCORE_SAMPLES } ScoreSample;
typedef enum { SCORE_BY_SERIES, SCORE_BY_HORIZON, SCORE_KEYS } ScoreKey;
typedef enum {
    SCORE_RMSE,
    SCORE_CRPS,
    SCORE_COVERAGE68,
    SCORE_COVERAGE90,
    SCORE_MEASURES
} ScoreMeasure;

extern const char *const SCORE_METHOD_NAMES[SCORE_METHODS];   /* "model", "ar2" */
extern const char *const SCORE_MEASURE_NAMES[SCORE_MEASURES]; /* "rmse", ... */
extern const char *const SCORE_KEY_NAMES[SCORE_KEYS];         /* "series", "horizon" */
extern const char *const SCORE_TABLE_NAMES[SCORE_KEYS];       /* of their groups and CSV files */

/* By horizon, `series` holds "edge", "1 ahead", ..., in each of which all series are pooled. */
typedef struct {
    ScoreKey key;
    bool simulated, pseudo_real_time;
    Names samples;    /* "all months", "without 2020-03 to 2020-09" */
    Names series;     /* "all series" first, then each one that has a scored nowcast */
    int *count;       /* [sample][series] nowcasts scored */
    int *unconverged; /* [sample][series] of those, with too high an R-hat */
    double *measure[SCORE_MEASURES]; /* [sample][series][method] NaN where count is 0 */
    Arena arena;
} Scores;

/* The place in `count`; in `measure` it is SCORE_METHODS times this, plus the method. */
static inline int scores_row(const Scores *scores, int sample, int series)
{
    return sample * scores->series.count + series;
}

/* Allocates the arrays, zeroed, once the series are named. */
void scores_allocate(Scores *scores);

/* Accepts NULL. */
void scores_free(Scores *scores);

#endif
