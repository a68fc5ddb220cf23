/* Past nowcasts of quarterly series and monthly targets, beside an AR(2) and any rivals. */
#include "panel/calendar.h"
#include "panel/series.h"
#include "report/sections/sections.h"

#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 21 };

static const CadenceTraits *cadence_of(Slice slice)
{
    return &CADENCES[slice.scores->cadence];
}

static bool has_record(const PeriodScores *scores)
{
    for (int series = 0; scores && series < scores->series.count; series++)
        if (slice_nearest((Slice){.scores = scores, .series = series}, 1).horizon >= 0)
            return true;
    return false;
}

/* By days if it has a record so, or else by months. NULL if there are neither. */
static const PeriodScores *scores_of(const Findings *findings, Cadence cadence)
{
    PeriodScores *const *scores = findings->period_scores[cadence];
    return scores[has_record(scores[CLOCK_DAYS]) ? CLOCK_DAYS : CLOCK_MONTHS];
}

/* Those that would hold the first target, or NULL. */
static const PeriodScores *headline_scores(const Findings *findings)
{
    const bool quarterly =
        panel_series_frequency(findings->detail.panel, findings->path.series) == QUARTERLY;
    return scores_of(findings, quarterly ? CADENCE_QUARTERLY : CADENCE_MONTHLY);
}

/*
 * By months, a quarter is judged at its end, as rivals are, and a month as far ahead as the
 * headline is. By days, both are judged on the eve of the release.
 */
static Slice headline_slice(const Findings *findings)
{
    const PeriodScores *scores = headline_scores(findings);
    const Panel *panel = findings->detail.panel;
    const int series = series_find(&scores->series, panel->series.items[findings->path.series]);
    const TargetNowcast *now = findings->path.headline;
    const int distance =
        scores->clock == CLOCK_DAYS || scores->cadence == CADENCE_QUARTERLY
            ? 1
            : months_to_release(calendar_month_of(now->day), now->run->vintage.month);
    return series < 0 ? (Slice){.scores = scores, .horizon = -1}
                      : slice_nearest(slice_of(panel, scores, series), distance);
}

bool has_period_record(const Findings *findings)
{
    return has_record(scores_of(findings, CADENCE_QUARTERLY)) ||
           has_record(scores_of(findings, CADENCE_MONTHLY));
}

bool has_headline_record(const Findings *findings)
{
    return findings->path.headline && headline_scores(findings) &&
           headline_slice(findings).horizon >= 0;
}

void card_record(Page *page, const Findings *findings)
{
    const Slice slice = headline_slice(findings);
    const int count = slice_count(slice, SCORE_MODEL);
    const double rmse = slice_shown(slice, SCORE_MODEL, PERIOD_RMSE);
    begin_card(page, "How far has it been off?", phrase_number(rmse, slice.units.digits).text);
    page_print(page,
               "<p><a href=\"#scored\">Root mean squared error</a> (RMSE) %s, over %d %s%s, in the "
               "nowcast's units. The 68%% band held %s%% of the outcomes.",
               slice_when(slice).text, count, cadence_of(slice)->period, count > 1 ? "s" : "",
               phrase_number(100 * slice_measure(slice, SCORE_MODEL, PERIOD_COVERAGE68), 0).text);
    const Slice calm = slice_calm(slice);
    if (calm.sample != slice.sample)
        page_print(
            page, " The RMSE is <b>%s</b> %s.",
            phrase_number(slice_shown(calm, SCORE_MODEL, PERIOD_RMSE), slice.units.digits).text,
            slice.scores->samples.items[calm.sample]);
    page_print(page, "</p></div>\n");
}

/* These have a column in the units of score for the CSV file, and one in points for the page. */
static bool has_units(PeriodMeasure measure)
{
    return measure <= PERIOD_CRPS || measure == PERIOD_MODEL_RMSE || measure == PERIOD_LOG_SCORE;
}

/* The whole record, or only one slice of it. */
static Grid begin_table(Page *page, const char *name, Column columns[static COLUMNS],
                        const PeriodScores *scores, bool whole)
{
    const bool quarterly = scores->cadence == CADENCE_QUARTERLY;
    const Column all[COLUMNS] = {
        {"series", whole && scores->series.count > 1 ? "Series" : NULL, COLUMN_TEXT, 0},
        {"sample", whole ? "Sample" : NULL, COLUMN_TEXT, 0},
        {CLOCK_AXES[scores->clock],
         !whole                        ? NULL
         : scores->clock == CLOCK_DAYS ? "Days to release"
                                       : "Months to release",
         COLUMN_NUMBER, 0},
        {.key = "method"},
        {NULL, "Forecaster", COLUMN_PROSE, 0},
        {"count", quarterly ? "Quarters" : "Months", COLUMN_NUMBER, 0},
        {.key = "rmse"},
        {NULL, "RMSE", COLUMN_NUMBER, 2},
        {.key = "bias"},
        {NULL, "Bias", COLUMN_NUMBER, 2},
        {.key = "crps"},
        {NULL, whole ? "CRPS" : GRID_NOWHERE, COLUMN_NUMBER, 2},
        {"coverage68", whole ? "In 68% band" : NULL, COLUMN_NUMBER, 2},
        {.key = "coverage90"},
        {.key = "model_rmse"},
        {NULL, "This model's RMSE", COLUMN_NUMBER, 2},
        {"dm", whole ? "Diebold-Mariano" : NULL, COLUMN_NUMBER, 2},
        {"dm_p", "p-value", COLUMN_NUMBER, 3},
        {.key = "log_score"},
        {NULL, whole ? "Log score" : GRID_NOWHERE, COLUMN_NUMBER, 2},
        {0},
    };
    memcpy(columns, all, sizeof all);
    return grid_begin(page, name, columns);
}

static void list_slice(Grid *grid, Slice slice, bool hidden)
{
    for (int method = 0; method < slice.scores->methods.count; method++) {
        if (slice_count(slice, method) == 0)
            continue;
        grid->hidden = hidden;
        grid_text(grid, slice.scores->series.items[slice.series]);
        grid_text(grid, slice.scores->samples.items[slice.sample]);
        grid_number(grid, slice_distance(slice));
        grid_text(grid, slice_method_name(slice, method));
        grid_text(grid, forecaster_name(slice, method).text);
        grid_number(grid, slice_count(slice, method));
        for (PeriodMeasure measure = 0; measure < PERIOD_MEASURES; measure++) {
            grid_number(grid, slice_measure(slice, method, measure));
            if (has_units(measure))
                grid_number(grid, slice_shown(slice, method, measure));
        }
    }
}

static void list_sample(Page *page, const char *name, Slice slice, const char *caption)
{
    Column columns[COLUMNS];
    give_standing(page, slice);
    Grid grid = begin_table(page, name, columns, slice.scores, false);
    list_slice(&grid, slice, false);
    grid_end(&grid, caption);
}

void show_headline_record(Page *page, const Findings *findings)
{
    const Slice slice = headline_slice(findings);
    char *caption = memory_format(
        "Errors are in %s, against %s. Bias is nowcast less outcome. This model's RMSE is over the "
        "%ss that the row's forecaster has. A p-value below 0.05, in the Diebold-Mariano test, "
        "says that chance is unlikely to explain the gap.",
        slice.units.words, slice.scores->outcome, cadence_of(slice)->period);
    list_sample(page, "record", slice, caption);
    free(caption);
    if (slice_calm(slice).sample != slice.sample)
        list_sample(page, "record-without-window", slice_calm(slice), "As above, on that sample.");
    draw_record(page, slice);
}

/* By days, the page has only the eve and every fourth week of the last half year. */
static bool is_listed(Slice slice)
{
    return slice.scores->clock == CLOCK_MONTHS || (slice.horizon % 4 == 0 && slice.horizon <= 26);
}

static void list_record(Page *page, const Findings *findings, const PeriodScores *scores)
{
    const CadenceTraits *cadence = &CADENCES[scores->cadence];
    const bool by_day = scores->clock == CLOCK_DAYS;
    const Phrase name = phrase("%s-scores%s", cadence->adjective, by_day ? "-by-day" : "");
    Column columns[COLUMNS];
    Grid grid = begin_table(page, name.text, columns, scores, true);
    for (int series = 0; series < scores->series.count; series++) {
        Slice slice = slice_of(findings->detail.panel, scores, series);
        for (slice.sample = 0; slice.sample < SCORE_SAMPLES; slice.sample++)
            for (slice.horizon = 0; slice.horizon < scores->horizons; slice.horizon++) {
                Slice all = slice;
                all.sample = SCORE_ALL_MONTHS;
                list_slice(&grid, slice,
                           !is_listed(slice) ||
                               (slice.sample != SCORE_ALL_MONTHS &&
                                slice_count(slice, SCORE_MODEL) == slice_count(all, SCORE_MODEL)));
            }
    }
    const Phrase horizons =
        by_day ? phrase("A row takes each %s's nowcast as it stood so many days before the "
                        "release, and what the others had said by then.",
                        cadence->period)
               : phrase("A %s is due in the month after it, so 1 month to the release is its end.",
                        cadence->period);
    char *caption = memory_format(
        "%s The model's RMSE and the Diebold-Mariano test of equal squared errors are on the %ss "
        "that the row's forecaster has; a negative statistic favours the model. A higher log score "
        "is better.",
        horizons.text, cadence->period);
    grid_end(&grid, caption);
    free(caption);
}

void show_period_record(Page *page, const Findings *findings)
{
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++) {
        const PeriodScores *scores = scores_of(findings, cadence);
        if (!has_record(scores))
            continue;
        page_print(page,
                   "<h3>%s</h3>\n<p>Each vintage's nowcasts are scored against %s. The "
                   "AR(2) is fitted to the %ss that the vintage had.</p>\n",
                   cadence == CADENCE_QUARTERLY ? "Quarterly series" : "Monthly targets",
                   scores->outcome, CADENCES[cadence].period);
        if (has_headline_record(findings) && headline_scores(findings) == scores) {
            const Slice slice = headline_slice(findings);
            if (scores->clock == CLOCK_DAYS)
                draw_errors_by_day(page, slice);
            draw_calibration(page, slice);
        }
        list_record(page, findings, scores);
    }
}
