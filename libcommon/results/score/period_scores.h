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
    PERIOD_LOG_SCORE, /* the mean log density at the outcome; NaN for a rival */
    PERIOD_MEASURES
} PeriodMeasure;

extern const char *const PERIOD_MEASURE_NAMES[PERIOD_MEASURES]; /* "rmse", ... */

/* The `units` of a series that is not compounded. */
#define PERIOD_TRANSFORMED_UNITS "transformed units"

/* What the distance from a nowcast to the release is counted in. */
typedef enum { CLOCK_MONTHS, CLOCK_DAYS, N_CLOCKS } Clock;

extern const char *const CLOCK_AXES[N_CLOCKS]; /* "months_to_release", "days_to_release" */

enum { NO_RELEASE_DAY = -1000000 }; /* before the calendar's first */

typedef struct {
    Cadence cadence;
    Clock clock;
    bool simulated;
    char *outcome;       /* says in words what the nowcasts are scored against */
    Names samples;       /* as those of Scores */
    Names series, units; /* and in words the units of each */
    /* [series] Not stored: the page's units, and what turns an error into points of them. */
    Names quoted_units;
    double *error_scale;
    Names methods;         /* "model", "ar2", and then the rivals */
    int horizons, nearest; /* see period_scores_distance */

    int *count, *unconverged;         /* [sample][series][horizon][method] periods scored */
    double *measure[PERIOD_MEASURES]; /* likewise; NaN where count is 0 */

    int nowcasts;                   /* scored or not, in the order of their vintages */
    int *series_of;                 /* [nowcast] a position in `series` */
    int *vintage, *period;          /* [nowcast] months as in io/month.h; a quarter is its last */
    int *day_of_month;              /* [nowcast] of the vintage; 0 if that is a month */
    int *release_day;               /* [nowcast] NO_RELEASE_DAY until it is known */
    double *actual;                 /* [nowcast] NaN until it is known */
    double *forecast;               /* [nowcast][method] NaN where a method has none */
    double *quantiles;              /* [nowcast][N_QUANTILES] the model's */
    double *crps, *log_score, *pit; /* [nowcast] likewise, as in a Predictive */
    Arena arena;
} PeriodScores;

/* A period is due in the month after its last, so 1 is the period's end. */
static inline int months_to_release(int period, int vintage)
{
    return period + 1 - vintage;
}

/* A horizon's months to the release, or its days: 1, 7, 14 and so on. */
static inline int period_scores_distance(const PeriodScores *scores, int horizon)
{
    if (scores->clock == CLOCK_DAYS)
        return horizon ? 7 * horizon : 1;
    return scores->nearest + horizon;
}

static inline Vintage period_scores_vintage(const PeriodScores *scores, int nowcast)
{
    return (Vintage){scores->vintage[nowcast], scores->day_of_month[nowcast]};
}

/*
 * The nowcasts that a horizon is judged by, one for each period and in their order: the last of
 * that month, or the one that stood so many days before the release. `chosen` has room for all
 * nowcasts. Returns their count.
 */
int period_scores_choose(const PeriodScores *scores, int series, int horizon, int *chosen);

static inline int period_scores_place(const PeriodScores *scores, int sample, int series,
                                      int horizon, int method)
{
    return ((sample * scores->series.count + series) * scores->horizons + horizon) *
               scores->methods.count +
           method;
}

/* A measure of scores that were tallied, with errors in points of the page's units. */
double period_scores_quote(const PeriodScores *scores, PeriodMeasure measure, int place);

/*
 * NULL if the record has no such series; and by days, also if no vintage is a day. Only quarters
 * have rivals.
 */
PeriodScores *period_scores_tally(const Record *record, Cadence cadence, Clock clock,
                                  const Rivals *rivals, Window window);

/* Whether any outcome is from a file of rivals. False for NULL. */
bool period_scores_have_given_outcomes(const PeriodScores *scores);

/* Of its table and its group: "quarterly_scores", "monthly_scores_by_day". */
const char *period_scores_name(Cadence cadence, Clock clock);

/* Allocates the arrays, zeroed, once the names, horizons and nowcasts are set. */
void period_scores_allocate(PeriodScores *scores);

/* Accepts NULL. */
void period_scores_free(PeriodScores *scores);

#endif
