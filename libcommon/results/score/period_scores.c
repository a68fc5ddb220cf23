#include "results/score/period_scores.h"

#include "results/score/diebold_mariano.h"
#include "results/summary/summary.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const PERIOD_MEASURE_NAMES[PERIOD_MEASURES] = {
    "rmse", "bias", "crps", "coverage68", "coverage90", "model_rmse", "dm", "dm_p"};

void period_scores_allocate(PeriodScores *scores)
{
    const size_t nowcasts = scores->nowcasts, methods = scores->methods.count;
    const size_t places = methods * SCORE_SAMPLES * scores->series.count * scores->horizons;
    Arena *arena = &scores->arena;
    scores->count = ARENA_NEW(arena, int, places);
    scores->unconverged = ARENA_NEW(arena, int, places);
    for (int m = 0; m < PERIOD_MEASURES; m++)
        scores->measure[m] = ARENA_NEW(arena, double, places);
    scores->series_of = ARENA_NEW(arena, int, nowcasts);
    scores->vintage = ARENA_NEW(arena, int, nowcasts);
    scores->period = ARENA_NEW(arena, int, nowcasts);
    scores->actual = ARENA_NEW(arena, double, nowcasts);
    scores->forecast = arena_array(arena, nowcasts * methods, sizeof(double));
    scores->quantiles = arena_array(arena, nowcasts * N_QUANTILES, sizeof(double));
}

void period_scores_free(PeriodScores *scores)
{
    if (!scores)
        return;
    free(scores->outcome);
    names_free(&scores->samples);
    names_free(&scores->series);
    names_free(&scores->units);
    names_free(&scores->methods);
    arena_free(&scores->arena);
    free(scores);
}

static char *describe_outcome(const Nowcasts *periods, const Rivals *rivals)
{
    bool given = false, released = false;
    for (int n = 0; n < periods->count; n++) {
        const Nowcast *nowcast = &periods->items[n];
        given = given || nowcast->outcome_given;
        released = released || (!nowcast->outcome_given && !isnan(nowcast->actual));
    }
    if (!given)
        return memory_format("the first later vintage");
    return memory_format("the rivals' column %s%s", rivals->outcome_heading,
                         released ? ", or where it is empty the first later vintage" : "");
}

static void name_series(PeriodScores *scores, const Nowcasts *periods)
{
    for (int i = 0; i < periods->series.count; i++) {
        bool compounded = false;
        for (int n = 0; n < periods->count; n++)
            compounded |= periods->items[n].series == i && periods->items[n].compounded;
        names_add(&scores->series, periods->series.items[i]);
        names_add(&scores->units,
                  compounded ? "per cent a year, compounded" : PERIOD_TRANSFORMED_UNITS);
    }
}

static void span_horizons(PeriodScores *scores, const Nowcasts *periods)
{
    int nearest = INT_MAX, farthest = INT_MIN;
    for (int n = 0; n < periods->count; n++) {
        const Nowcast *nowcast = &periods->items[n];
        const int months = months_to_release(nowcast->last_month, nowcast->vintage);
        nearest = months < nearest ? months : nearest;
        farthest = months > farthest ? months : farthest;
    }
    scores->nearest = periods->count ? nearest : 1;
    scores->horizons = periods->count ? farthest - nearest + 1 : 1;
}

static void list_nowcast(PeriodScores *scores, int n, const Nowcast *nowcast, const Rivals *rivals)
{
    scores->series_of[n] = nowcast->series;
    scores->vintage[n] = nowcast->vintage;
    scores->period[n] = nowcast->last_month;
    scores->actual[n] = nowcast->actual;
    memcpy(scores->quantiles + (size_t)n * N_QUANTILES, nowcast->forecast[SCORE_MODEL].quantiles,
           N_QUANTILES * sizeof(double));
    for (int method = 0; method < scores->methods.count; method++)
        scores->forecast[n * scores->methods.count + method] =
            method < SCORE_METHODS ? nowcast->forecast[method].mean
                                   : rivals_forecast(rivals, method - SCORE_METHODS,
                                                     scores->series.items[nowcast->series],
                                                     scores->period[n], nowcast->vintage);
}

/* Some nowcasts of one series at one horizon, in order of time. */
typedef struct {
    const Nowcast *all;
    int *chosen, count;
    int steps; /* periods ahead, so that errors overlap for one fewer */
} Selection;

static void set_measures(PeriodScores *scores, int place, const Selection *selection)
{
    const int method = place % scores->methods.count;
    double sum[PERIOD_MEASURES] = {0}, *differences = NEW(double, selection->count);
    int count = 0;
    for (int k = 0; k < selection->count; k++) {
        const int n = selection->chosen[k];
        const Nowcast *nowcast = &selection->all[n];
        const double miss = scores->forecast[n * scores->methods.count + method] - nowcast->actual;
        const double own_miss = nowcast->forecast[SCORE_MODEL].mean - nowcast->actual;
        if (isnan(miss))
            continue;
        differences[count++] = own_miss * own_miss - miss * miss;
        sum[PERIOD_RMSE] += miss * miss;
        sum[PERIOD_BIAS] += miss;
        sum[PERIOD_MODEL_RMSE] += own_miss * own_miss;
        const Predictive *law = method < SCORE_METHODS ? &nowcast->forecast[method] : NULL;
        sum[PERIOD_CRPS] += law ? law->crps : NAN;
        sum[PERIOD_COVERAGE68] += law ? predictive_covers(law, BAND_68, nowcast->actual) : NAN;
        sum[PERIOD_COVERAGE90] += law ? predictive_covers(law, BAND_90, nowcast->actual) : NAN;
        scores->unconverged[place] +=
            method == SCORE_MODEL && !(nowcast->rhat < CONVERGENCE_DEFAULTS.rhat_limit);
    }
    scores->count[place] = count;
    for (int m = 0; m < PERIOD_DM; m++) {
        const double mean = count ? sum[m] / count : NAN;
        scores->measure[m][place] = m == PERIOD_RMSE || m == PERIOD_MODEL_RMSE ? sqrt(mean) : mean;
    }
    const AccuracyTest test =
        diebold_mariano(differences, method == SCORE_MODEL ? 0 : count, selection->steps);
    scores->measure[PERIOD_DM][place] = test.statistic;
    scores->measure[PERIOD_DM_P][place] = test.p_value;
    free(differences);
}

static void tally_series(PeriodScores *scores, const Nowcasts *periods, Window window,
                         ScoreSample sample, int series)
{
    int *chosen = NEW(int, periods->count);
    for (int horizon = 0; horizon < scores->horizons; horizon++) {
        const int months = scores->nearest + horizon, length = CADENCES[scores->cadence].months;
        Selection selection = {periods->items, chosen,
                               .steps = months > length ? (months + length - 1) / length : 1};
        for (int n = 0; n < periods->count; n++)
            if (scores->series_of[n] == series &&
                months_to_release(scores->period[n], scores->vintage[n]) == months &&
                window_keeps(window, sample, &periods->items[n]))
                chosen[selection.count++] = n;
        for (int method = 0; method < scores->methods.count; method++)
            set_measures(scores, period_scores_place(scores, sample, series, horizon, method),
                         &selection);
    }
    free(chosen);
}

PeriodScores *period_scores_tally(const Record *record, Cadence cadence, const Rivals *rivals,
                                  Window window)
{
    const Nowcasts *periods = &record->periods[cadence];
    if (periods->series.count == 0)
        return NULL;
    PeriodScores *scores = NEW(PeriodScores, 1);
    *scores = (PeriodScores){.cadence = cadence,
                             .simulated = record->simulated,
                             .outcome = describe_outcome(periods, rivals),
                             .nowcasts = periods->count};
    window_name_samples(window, &scores->samples);
    name_series(scores, periods);
    for (int method = 0; method < SCORE_METHODS; method++)
        names_add(&scores->methods, SCORE_METHOD_NAMES[method]);
    for (int rival = 0; cadence == CADENCE_QUARTERLY && rival < rivals->names.count; rival++)
        names_add(&scores->methods, rivals->names.items[rival]);
    span_horizons(scores, periods);
    period_scores_allocate(scores);
    for (int n = 0; n < periods->count; n++)
        list_nowcast(scores, n, &periods->items[n], rivals);
    for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++)
        for (int series = 0; series < scores->series.count; series++)
            tally_series(scores, periods, window, sample, series);
    return scores;
}
