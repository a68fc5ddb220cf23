/* A study's quarterly nowcasts against an AR(2) and rivals. See docs/methods/scoring.md. */
#ifndef RAGGED_RESULTS_SCORE_QUARTER_SCORES_H
#define RAGGED_RESULTS_SCORE_QUARTER_SCORES_H

#include "results/score/nowcast.h"
#include "results/score/rivals.h"

typedef enum {
    QUARTER_RMSE,
    QUARTER_BIAS, /* the mean of forecast - outcome */
    QUARTER_CRPS, /* this and the coverages are NaN for a rival */
    QUARTER_COVERAGE68,
    QUARTER_COVERAGE90,
    QUARTER_MODEL_RMSE, /* the model's, on the quarters that this method has */
    QUARTER_DM,         /* Diebold-Mariano: negative if the model's squared errors are smaller */
    QUARTER_DM_P,
    QUARTER_MEASURES
} QuarterMeasure;

extern const char *const QUARTER_MEASURE_NAMES[QUARTER_MEASURES]; /* "rmse", ... */

typedef struct {
    bool simulated;
    char *outcome;         /* says in words what the nowcasts are scored against */
    Names samples;         /* as those of Scores */
    Names series, units;   /* the quarterly series, and in words the units of each */
    Names methods;         /* "model", "ar2", and then the rivals */
    int horizons, nearest; /* horizon h is nearest + h months to the release */

    int *count, *unconverged;          /* [sample][series][horizon][method] quarters scored */
    double *measure[QUARTER_MEASURES]; /* likewise; NaN where count is 0 */

    int nowcasts;           /* scored or not, in the order of their vintages */
    int *series_of;         /* [nowcast] a position in `series` */
    int *vintage, *quarter; /* [nowcast] months as in io/month.h; a quarter is its last */
    double *actual;         /* [nowcast] NaN until it is known */
    double *forecast;       /* [nowcast][method] NaN where a method has none */
    double *quantiles;      /* [nowcast][N_QUANTILES] the model's */
    Arena arena;
} QuarterScores;

/* A quarter is due in the month after its last, so 1 is the quarter's end. */
static inline int months_to_release(int quarter, int vintage)
{
    return quarter + 1 - vintage;
}

static inline int quarter_scores_place(const QuarterScores *scores, int sample, int series,
                                       int horizon, int method)
{
    return ((sample * scores->series.count + series) * scores->horizons + horizon) *
               scores->methods.count +
           method;
}

QuarterScores *quarter_scores_tally(const Record *record, const Rivals *rivals, Window window);

/* Allocates the arrays, zeroed, once the names, horizons and nowcasts are set. */
void quarter_scores_allocate(QuarterScores *scores);

/* Accepts NULL. */
void quarter_scores_free(QuarterScores *scores);

#endif
