/* Nowcasts of one cadence against an AR(2) and rivals. See docs/methods/scoring.md. */
#ifndef RAGGED_RESULTS_SCORE_PERIOD_SCORES_H
#define RAGGED_RESULTS_SCORE_PERIOD_SCORES_H

#include "results/score/nowcast.h"
#include "results/score/rivals.h"

typedef enum {
    PERIOD_RMSE,
    PERIOD_BIAS, /* the mean of forecast - outcome */
    PERIOD_CRPS, /* this and the coverages are NaN for a rival */
    PERIOD_COVERAGE68,
    PERIOD_COVERAGE90,
    PERIOD_MODEL_RMSE, /* the model's, on the periods that this method has */
    PERIOD_DM,         /* Diebold-Mariano: negative if the model's squared errors are smaller */
    PERIOD_DM_P,
    PERIOD_MEASURES
} PeriodMeasure;

extern const char *const PERIOD_MEASURE_NAMES[PERIOD_MEASURES]; /* "rmse", ... */

/* The `units` of a series that is not compounded. */
#define PERIOD_TRANSFORMED_UNITS "transformed units"

typedef struct {
    Cadence cadence;
    bool simulated;
    char *outcome;         /* says in words what the nowcasts are scored against */
    Names samples;         /* as those of Scores */
    Names series, units;   /* and in words the units of each */
    Names methods;         /* "model", "ar2", and then the rivals */
    int horizons, nearest; /* horizon h is nearest + h months to the release */

    int *count, *unconverged;         /* [sample][series][horizon][method] periods scored */
    double *measure[PERIOD_MEASURES]; /* likewise; NaN where count is 0 */

    int nowcasts;          /* scored or not, in the order of their vintages */
    int *series_of;        /* [nowcast] a position in `series` */
    int *vintage, *period; /* [nowcast] months as in io/month.h; a quarter is its last */
    double *actual;        /* [nowcast] NaN until it is known */
    double *forecast;      /* [nowcast][method] NaN where a method has none */
    double *quantiles;     /* [nowcast][N_QUANTILES] the model's */
    Arena arena;
} PeriodScores;

/* A period is due in the month after its last, so 1 is the period's end. */
static inline int months_to_release(int period, int vintage)
{
    return period + 1 - vintage;
}

static inline int period_scores_place(const PeriodScores *scores, int sample, int series,
                                      int horizon, int method)
{
    return ((sample * scores->series.count + series) * scores->horizons + horizon) *
               scores->methods.count +
           method;
}

/* NULL if the record has no such series. Only quarters have rivals. */
PeriodScores *period_scores_tally(const Record *record, Cadence cadence, const Rivals *rivals,
                                  Window window);

/* Allocates the arrays, zeroed, once the names, horizons and nowcasts are set. */
void period_scores_allocate(PeriodScores *scores);

/* Accepts NULL. */
void period_scores_free(PeriodScores *scores);

#endif
