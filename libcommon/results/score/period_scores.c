#include "results/score/period_scores.h"

#include "results/score/diebold_mariano.h"
#include "results/summary/summary.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const PERIOD_MEASURE_NAMES[PERIOD_MEASURES] = {
    "rmse", "bias", "crps", "coverage68", "coverage90", "model_rmse", "dm", "dm_p", "log_score"};
const char *const CLOCK_AXES[N_CLOCKS] = {"months_to_release", "days_to_release"};

/* By days, a nowcast stands for so long unless a newer one is made. */
enum { LONGEST_STANDING = 31, MOST_WEEKS = 104 };

const char *period_scores_name(Cadence cadence, Clock clock)
{
    static const char *const NAMES[N_CADENCES][N_CLOCKS] = {
        {"quarterly_scores", "quarterly_scores_by_day"},
        {"monthly_scores", "monthly_scores_by_day"}};
    return NAMES[cadence][clock];
}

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
    scores->day_of_month = ARENA_NEW(arena, int, nowcasts);
    scores->release_day = ARENA_NEW(arena, int, nowcasts);
    scores->actual = ARENA_NEW(arena, double, nowcasts);
    scores->crps = ARENA_NEW(arena, double, nowcasts);
    scores->log_score = ARENA_NEW(arena, double, nowcasts);
    scores->pit = ARENA_NEW(arena, double, nowcasts);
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
    names_free(&scores->quoted_units);
    names_free(&scores->methods);
    arena_free(&scores->arena);
    free(scores);
}

static const char NONE_GIVEN[] = "the first later vintage";

bool period_scores_have_given_outcomes(const PeriodScores *scores)
{
    return scores && strcmp(scores->outcome, NONE_GIVEN) != 0;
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
        return memory_format("%s", NONE_GIVEN);
    const bool advance = strcasecmp(rivals->outcome_heading, "advance") == 0;
    return memory_format("%s%s", advance ? "the advance release" : "the outcomes that were given",
                         released ? ", or failing that the first later vintage" : "");
}

static void name_series(PeriodScores *scores, const Nowcasts *periods)
{
    scores->error_scale = ARENA_NEW(&scores->arena, double, periods->series.count);
    for (int i = 0; i < periods->series.count; i++) {
        bool compounded = false;
        for (int n = 0; n < periods->count; n++)
            compounded |= periods->items[n].series == i && periods->items[n].compounded;
        names_add(&scores->series, periods->series.items[i]);
        names_add(&scores->units,
                  compounded ? "per cent a year, compounded" : PERIOD_TRANSFORMED_UNITS);
        names_add(&scores->quoted_units, periods->units[i].words);
        scores->error_scale[i] = compounded ? 1 : units_slope(periods->units[i], 0, 0);
    }
}

static void span_days(PeriodScores *scores, const Nowcasts *periods)
{
    double farthest = 0;
    for (int n = 0; n < periods->count; n++)
        farthest =
            fmax(farthest, periods->items[n].release_day - vintage_day(periods->items[n].vintage));
    scores->horizons = 1 + (int)fmin(farthest / 7, MOST_WEEKS);
}

static void span_months(PeriodScores *scores, const Nowcasts *periods)
{
    int nearest = INT_MAX, farthest = INT_MIN;
    for (int n = 0; n < periods->count; n++) {
        const Nowcast *nowcast = &periods->items[n];
        const int months = months_to_release(nowcast->last_month, nowcast->vintage.month);
        nearest = months < nearest ? months : nearest;
        farthest = months > farthest ? months : farthest;
    }
    scores->nearest = periods->count ? nearest : 1;
    scores->horizons = periods->count ? farthest - nearest + 1 : 1;
}

static void list_nowcast(PeriodScores *scores, int n, const Nowcast *nowcast, const Rivals *rivals)
{
    scores->series_of[n] = nowcast->series;
    scores->vintage[n] = nowcast->vintage.month;
    scores->day_of_month[n] = nowcast->vintage.day_of_month;
    scores->release_day[n] =
        isnan(nowcast->release_day) ? NO_RELEASE_DAY : (int)nowcast->release_day;
    scores->crps[n] = nowcast->forecast[SCORE_MODEL].crps;
    scores->log_score[n] = nowcast->forecast[SCORE_MODEL].log_score;
    scores->pit[n] = nowcast->forecast[SCORE_MODEL].pit;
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

static bool stands_at(const PeriodScores *scores, int n, int distance)
{
    if (scores->clock == CLOCK_MONTHS)
        return months_to_release(scores->period[n], scores->vintage[n]) == distance;
    const long age =
        (long)scores->release_day[n] - distance - vintage_day(period_scores_vintage(scores, n));
    return age >= 0 && age < LONGEST_STANDING;
}

int period_scores_choose(const PeriodScores *scores, int series, int horizon, int *chosen)
{
    const int distance = period_scores_distance(scores, horizon);
    int count = 0;
    for (int n = 0; n < scores->nowcasts; n++) {
        if (scores->series_of[n] != series || !stands_at(scores, n, distance))
            continue;
        int k = count;
        while (k > 0 && scores->period[chosen[k - 1]] >= scores->period[n])
            k--;
        if (k == count || scores->period[chosen[k]] != scores->period[n])
            memmove(chosen + k + 1, chosen + k, (size_t)(count++ - k) * sizeof *chosen);
        chosen[k] = n;
    }
    return count;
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
        sum[PERIOD_LOG_SCORE] += law ? law->log_score : NAN;
        sum[PERIOD_COVERAGE68] += law ? predictive_covers(law, BAND_68, nowcast->actual) : NAN;
        sum[PERIOD_COVERAGE90] += law ? predictive_covers(law, BAND_90, nowcast->actual) : NAN;
        scores->unconverged[place] +=
            method == SCORE_MODEL && !(nowcast->rhat < CONVERGENCE_DEFAULTS.rhat_limit);
    }
    scores->count[place] = count;
    for (int m = 0; m < PERIOD_MEASURES; m++) {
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
        const int distance = period_scores_distance(scores, horizon);
        const int months = CADENCES[scores->cadence].months;
        const double length = scores->clock == CLOCK_DAYS ? months * 365.25 / 12 : months;
        Selection selection = {periods->items, chosen,
                               .steps = (int)fmax(1, ceil(distance / length))};
        const int count = period_scores_choose(scores, series, horizon, chosen);
        for (int k = 0; k < count; k++)
            if (window_keeps(window, sample, &periods->items[chosen[k]]))
                chosen[selection.count++] = chosen[k];
        for (int method = 0; method < scores->methods.count; method++)
            set_measures(scores, period_scores_place(scores, sample, series, horizon, method),
                         &selection);
    }
    free(chosen);
}

double period_scores_quote(const PeriodScores *scores, PeriodMeasure measure, int place)
{
    const int series = place / scores->methods.count / scores->horizons % scores->series.count;
    const double value = scores->measure[measure][place], scale = scores->error_scale[series];
    if (measure == PERIOD_LOG_SCORE)
        return value - log(fabs(scale));
    if (measure == PERIOD_BIAS)
        return value * scale;
    const bool is_size =
        measure == PERIOD_RMSE || measure == PERIOD_CRPS || measure == PERIOD_MODEL_RMSE;
    return is_size ? value * fabs(scale) : value;
}

static bool has_days(const Nowcasts *periods)
{
    for (int n = 0; n < periods->count; n++)
        if (periods->items[n].vintage.day_of_month)
            return true;
    return false;
}

PeriodScores *period_scores_tally(const Record *record, Cadence cadence, Clock clock,
                                  const Rivals *rivals, Window window)
{
    const Nowcasts *periods = &record->periods[cadence];
    if (periods->series.count == 0 || (clock == CLOCK_DAYS && !has_days(periods)))
        return NULL;
    PeriodScores *scores = NEW(PeriodScores, 1);
    *scores = (PeriodScores){.cadence = cadence,
                             .clock = clock,
                             .simulated = record->simulated,
                             .outcome = describe_outcome(periods, rivals),
                             .nowcasts = periods->count};
    window_name_samples(window, &scores->samples);
    name_series(scores, periods);
    for (int method = 0; method < SCORE_METHODS; method++)
        names_add(&scores->methods, SCORE_METHOD_NAMES[method]);
    for (int rival = 0; cadence == CADENCE_QUARTERLY && rival < rivals->names.count; rival++)
        names_add(&scores->methods, rivals->names.items[rival]);
    (clock == CLOCK_DAYS ? span_days : span_months)(scores, periods);
    period_scores_allocate(scores);
    for (int n = 0; n < periods->count; n++)
        list_nowcast(scores, n, &periods->items[n], rivals);
    for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++)
        for (int series = 0; series < scores->series.count; series++)
            tally_series(scores, periods, window, sample, series);
    return scores;
}
