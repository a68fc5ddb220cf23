#include "models/score/nowcast.h"

#include "models/summary/summary.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

Nowcast *nowcasts_add(Nowcasts *nowcasts, const char *series)
{
    if (names_find(&nowcasts->series, series) < 0)
        names_add(&nowcasts->series, series);
    nowcasts->items = memory_resize(nowcasts->items, nowcasts->count + 1, sizeof(Nowcast));
    Nowcast *nowcast = &nowcasts->items[nowcasts->count++];
    *nowcast = (Nowcast){.series = names_find(&nowcasts->series, series)};
    return nowcast;
}

void nowcasts_free(Nowcasts *nowcasts)
{
    free(nowcasts->items);
    names_free(&nowcasts->series);
    *nowcasts = (Nowcasts){0};
}

/* Both methods are judged on the same cells. */
static bool is_scored(const Nowcast *nowcast)
{
    return !isnan(nowcast->actual) && !isnan(nowcast->forecast[SCORE_AR2].mean);
}

/* Whether the band from one of QUANTILE_LEVELS to its mirror image holds the value. */
static bool covers(const Predictive *forecast, int lower, double value)
{
    return forecast->quantiles[lower] <= value &&
           value <= forecast->quantiles[N_QUANTILES - 1 - lower];
}

static void add_to_row(Scores *scores, int row, const Nowcast *nowcast)
{
    scores->count[row]++;
    scores->unconverged[row] += !(nowcast->rhat < CONVERGENCE_DEFAULTS.rhat_limit);
    for (int method = 0; method < SCORE_METHODS; method++) {
        const Predictive *forecast = &nowcast->forecast[method];
        const double miss = (forecast->mean - nowcast->actual) / nowcast->unit;
        const int place = row * SCORE_METHODS + method;
        scores->measure[SCORE_RMSE][place] += miss * miss;
        scores->measure[SCORE_CRPS][place] += forecast->crps / nowcast->unit;
        scores->measure[SCORE_COVERAGE68][place] += covers(forecast, 1, nowcast->actual);
        scores->measure[SCORE_COVERAGE90][place] += covers(forecast, 0, nowcast->actual);
    }
}

static void average(Scores *scores)
{
    for (int m = 0; m < SCORE_MEASURES; m++)
        for (int place = 0; place < SCORE_SAMPLES * scores->series.count * SCORE_METHODS; place++) {
            const int count = scores->count[place / SCORE_METHODS];
            const double mean = count ? scores->measure[m][place] / count : NAN;
            scores->measure[m][place] = m == SCORE_RMSE ? sqrt(mean) : mean;
        }
}

/* Sets each scored series' position among the scores' series. */
static Scores *labelled_scores(const Nowcasts *nowcasts, int from, int to, int *position)
{
    Scores *scores = NEW(Scores, 1);
    scores->simulated = nowcasts->simulated;
    char *without = memory_format("without %s to %s", month_text(from).text, month_text(to).text);
    names_add(&scores->samples, "all months");
    names_add(&scores->samples, without);
    free(without);
    names_add(&scores->series, "all series");
    for (int n = 0; n < nowcasts->count; n++) {
        const Nowcast *nowcast = &nowcasts->items[n];
        if (is_scored(nowcast) && !position[nowcast->series]) {
            position[nowcast->series] = scores->series.count;
            names_add(&scores->series, nowcasts->series.items[nowcast->series]);
        }
    }
    scores_allocate(scores);
    return scores;
}

Scores *nowcasts_tally(const Nowcasts *nowcasts, int from, int to)
{
    int *position = NEW(int, nowcasts->series.count);
    Scores *scores = labelled_scores(nowcasts, from, to, position);
    for (int n = 0; n < nowcasts->count; n++) {
        const Nowcast *nowcast = &nowcasts->items[n];
        const int month = calendar_month_of(nowcast->day);
        const int last = month < from || month > to ? SCORE_WITHOUT_WINDOW : SCORE_ALL_MONTHS;
        for (int sample = 0; is_scored(nowcast) && sample <= last; sample++) {
            add_to_row(scores, scores_row(scores, sample, 0), nowcast);
            add_to_row(scores, scores_row(scores, sample, position[nowcast->series]), nowcast);
        }
    }
    average(scores);
    free(position);
    return scores;
}
