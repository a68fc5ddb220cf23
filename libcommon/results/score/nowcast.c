#include "results/score/nowcast.h"

#include "panel/calendar.h"
#include "results/summary/summary.h"

#include <math.h>
#include <stdlib.h>

const CadenceTraits CADENCES[N_CADENCES] = {{"quarterly", "quarter", 3}, {"monthly", "month", 1}};

int nowcasts_name(Nowcasts *nowcasts, const char *series)
{
    if (names_find(&nowcasts->series, series) < 0)
        names_add(&nowcasts->series, series);
    return names_find(&nowcasts->series, series);
}

void nowcasts_declare(Nowcasts *nowcasts, const Panel *panel, int series)
{
    const int position = nowcasts_name(nowcasts, panel->series.items[series]);
    nowcasts->units = memory_resize(nowcasts->units, nowcasts->series.count, sizeof(Units));
    nowcasts->units[position] = units_of(panel, series);
}

double nowcast_quote(const Nowcasts *nowcasts, const Nowcast *nowcast, double value)
{
    return nowcast->compounded ? value : units_show(nowcasts->units[nowcast->series], value);
}

Nowcast *nowcasts_add(Nowcasts *nowcasts, const char *series)
{
    nowcasts->items = memory_resize(nowcasts->items, nowcasts->count + 1, sizeof(Nowcast));
    Nowcast *nowcast = &nowcasts->items[nowcasts->count++];
    *nowcast = (Nowcast){.series = nowcasts_name(nowcasts, series)};
    return nowcast;
}

void record_free(Record *record)
{
    free(record->months.items);
    names_free(&record->months.series);
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++) {
        free(record->periods[cadence].items);
        free(record->periods[cadence].units);
        names_free(&record->periods[cadence].series);
    }
    *record = (Record){0};
}

void window_name_samples(Window window, Names *samples)
{
    char *without =
        memory_format("without %s to %s", month_text(window.from).text, month_text(window.to).text);
    names_add(samples, "all months");
    names_add(samples, without);
    free(without);
}

bool window_keeps(Window window, ScoreSample sample, const Nowcast *nowcast)
{
    const int month = calendar_month_of(nowcast->day);
    return sample == SCORE_ALL_MONTHS || month < window.from || month > window.to;
}

/* Both methods are judged on the same cells. */
static bool is_scored(const Nowcast *nowcast)
{
    return !isnan(nowcast->actual) && !isnan(nowcast->forecast[SCORE_AR2].mean);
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
        scores->measure[SCORE_COVERAGE68][place] +=
            predictive_covers(forecast, BAND_68, nowcast->actual);
        scores->measure[SCORE_COVERAGE90][place] +=
            predictive_covers(forecast, BAND_90, nowcast->actual);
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

/* Sets each scored series' position among the labels. */
static void label_series(const Nowcasts *nowcasts, Names *labels, int *position)
{
    names_add(labels, "all series");
    for (int n = 0; n < nowcasts->count; n++) {
        const Nowcast *nowcast = &nowcasts->items[n];
        if (is_scored(nowcast) && !position[nowcast->series]) {
            position[nowcast->series] = labels->count;
            names_add(labels, nowcasts->series.items[nowcast->series]);
        }
    }
}

static void label_horizons(const Nowcasts *nowcasts, Names *labels)
{
    names_add(labels, "edge");
    for (int n = 0; n < nowcasts->count; n++)
        while (is_scored(&nowcasts->items[n]) && labels->count <= nowcasts->items[n].ahead) {
            char *label = memory_format("%d ahead", labels->count);
            names_add(labels, label);
            free(label);
        }
}

Scores *record_tally(const Record *record, Window window, ScoreKey key)
{
    const Nowcasts *nowcasts = &record->months;
    int *position = NEW(int, nowcasts->series.count);
    Scores *scores = NEW(Scores, 1);
    *scores = (Scores){
        .key = key, .simulated = record->simulated, .pseudo_real_time = record->pseudo_real_time};
    window_name_samples(window, &scores->samples);
    if (key == SCORE_BY_SERIES)
        label_series(nowcasts, &scores->series, position);
    else
        label_horizons(nowcasts, &scores->series);
    scores_allocate(scores);
    for (int n = 0; n < nowcasts->count; n++)
        for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++) {
            const Nowcast *nowcast = &nowcasts->items[n];
            if (!is_scored(nowcast) || !window_keeps(window, sample, nowcast))
                continue;
            const int own = key == SCORE_BY_SERIES ? position[nowcast->series] : nowcast->ahead;
            add_to_row(scores, scores_row(scores, sample, own), nowcast);
            if (key == SCORE_BY_SERIES)
                add_to_row(scores, scores_row(scores, sample, 0), nowcast);
        }
    average(scores);
    free(position);
    return scores;
}
