/* Past nowcasts of quarterly series and monthly targets, beside an AR(2) and any rivals. */
#include "panel/calendar.h"
#include "panel/series.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RIVALS_DRAWN = 3, COLUMNS = 18 };

/* One series at one horizon. */
typedef struct {
    const PeriodScores *scores;
    int sample, series, horizon;
    Units units; /* from the scores' to the page's */
} Slice;

static int place_of(Slice slice, int method)
{
    return period_scores_place(slice.scores, slice.sample, slice.series, slice.horizon, method);
}

static int count_of(Slice slice, int method)
{
    return slice.scores->count[place_of(slice, method)];
}

static double measure_of(Slice slice, int method, PeriodMeasure measure)
{
    return slice.scores->measure[measure][place_of(slice, method)];
}

static int months_of(Slice slice)
{
    return slice.scores->nearest + slice.horizon;
}

static const char *method_name(const PeriodScores *scores, int method)
{
    static const char *const OURS[SCORE_METHODS] = {"This model", "AR(2)"};
    return method < SCORE_METHODS ? OURS[method] : scores->methods.items[method];
}

static const CadenceTraits *cadence_of(Slice slice)
{
    return &CADENCES[slice.scores->cadence];
}

/* Errors in log growth are shown in points, as the nowcasts are in per cent. */
static double in_points(Slice slice, double error)
{
    return error * units_slope(slice.units, 0, 0);
}

/* At no horizon yet, and in the units of the leading run unless score has compounded it. */
static Slice slice_of(const Findings *findings, const PeriodScores *scores, int series)
{
    const Panel *panel = findings->detail.panel;
    const int column = panel_find_series(panel, scores->series.items[series]);
    const char *stored = scores->units.items[series];
    Slice slice = {scores, SCORE_ALL_MONTHS, series, -1, {.sign = "", .digits = 2, .scale = 1}};
    (void)snprintf(slice.units.words, sizeof slice.units.words, "%s", stored);
    if (column >= 0 && strcmp(stored, PERIOD_TRANSFORMED_UNITS) == 0)
        slice.units = units_of(panel, column);
    return slice;
}

/* At the scored horizon that is nearest to so many months to the release; -1 if there is none. */
static Slice nearest_to(Slice best, int months)
{
    for (Slice slice = best; ++slice.horizon < best.scores->horizons;)
        if (count_of(slice, SCORE_MODEL) &&
            (best.horizon < 0 || abs(months_of(slice) - months) < abs(months_of(best) - months)))
            best = slice;
    return best;
}

/* Those that would hold the first target, or NULL. */
static const PeriodScores *headline_scores(const Findings *findings)
{
    const bool quarterly =
        panel_series_frequency(findings->detail.panel, findings->path.series) == QUARTERLY;
    return findings->period_scores[quarterly ? CADENCE_QUARTERLY : CADENCE_MONTHLY];
}

/* A quarter is judged at its end, as rivals are; a month as far ahead as the headline is. */
static Slice headline_slice(const Findings *findings)
{
    const PeriodScores *scores = headline_scores(findings);
    const int series =
        series_find(&scores->series, findings->detail.panel->series.items[findings->path.series]);
    const TargetNowcast *now = findings->path.headline;
    const int months = scores->cadence == CADENCE_QUARTERLY
                           ? 1
                           : months_to_release(calendar_month_of(now->day), now->run->vintage);
    return series < 0 ? (Slice){.scores = scores, .horizon = -1}
                      : nearest_to(slice_of(findings, scores, series), months);
}

static Phrase when(Slice slice)
{
    const int months = months_of(slice);
    if (months > 1)
        return phrase("at %d months to the release", months);
    return months == 1 ? phrase("at the %s's end", cadence_of(slice)->period)
                       : phrase("%d month%s after the %s's end", 1 - months, months ? "s" : "",
                                cadence_of(slice)->period);
}

static bool has_record(const PeriodScores *scores)
{
    for (int series = 0; scores && series < scores->series.count; series++)
        if (nearest_to((Slice){.scores = scores, .series = series, .horizon = -1}, 1).horizon >= 0)
            return true;
    return false;
}

bool has_period_record(const Findings *findings)
{
    return has_record(findings->period_scores[CADENCE_QUARTERLY]) ||
           has_record(findings->period_scores[CADENCE_MONTHLY]);
}

bool has_headline_record(const Findings *findings)
{
    return findings->path.headline && headline_scores(findings) &&
           headline_slice(findings).horizon >= 0;
}

void card_record(Page *page, const Findings *findings)
{
    const Slice slice = headline_slice(findings);
    const int count = count_of(slice, SCORE_MODEL);
    const double rmse = in_points(slice, measure_of(slice, SCORE_MODEL, PERIOD_RMSE));
    begin_card(page, "How far has it been off?", phrase_number(rmse, slice.units.digits).text);
    page_print(page,
               "<p>Root mean squared error (RMSE) %s, over %d %s%s. The 68%% band held in "
               "%s%%.</p></div>\n",
               when(slice).text, count, cadence_of(slice)->period, count > 1 ? "s" : "",
               phrase_number(100 * measure_of(slice, SCORE_MODEL, PERIOD_COVERAGE68), 0).text);
}

/* These have a column in the units of score for the CSV file, and one in points for the page. */
static bool is_error(PeriodMeasure measure)
{
    return measure <= PERIOD_CRPS || measure == PERIOD_MODEL_RMSE;
}

/* The whole record, or only one slice of it. */
static Grid begin_table(Page *page, const char *name, Column columns[static COLUMNS],
                        const PeriodScores *scores, bool whole)
{
    const bool quarterly = scores->cadence == CADENCE_QUARTERLY;
    const Column all[COLUMNS] = {
        {"series", whole && scores->series.count > 1 ? "Series" : NULL, COLUMN_TEXT, 0},
        {"sample", whole ? "Sample" : NULL, COLUMN_TEXT, 0},
        {"months_to_release", whole ? "Months to release" : NULL, COLUMN_NUMBER, 0},
        {"method", "Forecaster", COLUMN_TEXT, 0},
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
        {NULL, whole || !quarterly ? "Model's RMSE" : "Model's RMSE, same quarters", COLUMN_NUMBER,
         2},
        {"dm", "Diebold-Mariano", COLUMN_NUMBER, 2},
        {"dm_p", "p-value", COLUMN_NUMBER, 3},
        {0},
    };
    memcpy(columns, all, sizeof all);
    return grid_begin(page, name, columns);
}

static void list_slice(Grid *grid, Slice slice, bool hidden)
{
    for (int method = 0; method < slice.scores->methods.count; method++) {
        if (count_of(slice, method) == 0)
            continue;
        grid->hidden = hidden;
        grid_text(grid, slice.scores->series.items[slice.series]);
        grid_text(grid, slice.scores->samples.items[slice.sample]);
        grid_number(grid, months_of(slice));
        grid_text(grid, method_name(slice.scores, method));
        grid_number(grid, count_of(slice, method));
        for (PeriodMeasure measure = 0; measure < PERIOD_MEASURES; measure++) {
            grid_number(grid, measure_of(slice, method, measure));
            if (is_error(measure))
                grid_number(grid, in_points(slice, measure_of(slice, method, measure)));
        }
    }
}

void list_headline_record(Page *page, const Findings *findings)
{
    const Slice slice = headline_slice(findings);
    Column columns[COLUMNS];
    Grid grid = begin_table(page, "record", columns, slice.scores, false);
    list_slice(&grid, slice, false);
    char *caption = memory_format("The record %s, against %s. Bias is nowcast less outcome. A "
                                  "negative Diebold-Mariano statistic favours the model.",
                                  when(slice).text, slice.scores->outcome);
    grid_end(&grid, caption);
    free(caption);
}

static void list_record(Page *page, const Findings *findings, const PeriodScores *scores)
{
    const CadenceTraits *cadence = &CADENCES[scores->cadence];
    const Phrase name = phrase("%s-scores", cadence->adjective);
    Column columns[COLUMNS];
    Grid grid = begin_table(page, name.text, columns, scores, true);
    for (int series = 0; series < scores->series.count; series++) {
        Slice slice = slice_of(findings, scores, series);
        for (slice.sample = 0; slice.sample < SCORE_SAMPLES; slice.sample++)
            for (slice.horizon = 0; slice.horizon < scores->horizons; slice.horizon++) {
                Slice all = slice;
                all.sample = SCORE_ALL_MONTHS;
                list_slice(&grid, slice,
                           slice.sample != SCORE_ALL_MONTHS &&
                               count_of(slice, SCORE_MODEL) == count_of(all, SCORE_MODEL));
            }
    }
    char *caption = memory_format(
        "A %s is due in the month after it, so 1 month to the release is its end. The model's RMSE "
        "and the Diebold-Mariano test of equal squared errors are on the %ss that the row's "
        "forecaster has; a negative statistic favours the model.",
        cadence->period, cadence->period);
    grid_end(&grid, caption);
    free(caption);
}

static bool is_in(Slice slice, int nowcast)
{
    const PeriodScores *scores = slice.scores;
    return scores->series_of[nowcast] == slice.series &&
           months_to_release(scores->period[nowcast], scores->vintage[nowcast]) == months_of(slice);
}

static double middle_of(Slice slice, int nowcast)
{
    return slice.scores->period[nowcast] - 0.5 * (cadence_of(slice)->months - 1);
}

/* `values` has a number for each nowcast, `stride` apart. */
static void draw_values(Plot *plot, Slice slice, const double *values, size_t stride)
{
    for (int n = 0; n < slice.scores->nowcasts; n++)
        if (is_in(slice, n) && !isnan(values[n * stride]))
            PLOT_ROW(plot, middle_of(slice, n), units_show(slice.units, values[n * stride]));
}

static void draw_record(Page *page, Slice slice)
{
    static const char *const RIVAL_STYLES[RIVALS_DRAWN] = {
        "pt 6 lc rgb '#e69f00'", "pt 8 lc rgb '#009e73'", "pt 4 lc rgb '#cc79a7'"};
    const PeriodScores *scores = slice.scores;
    const int methods = scores->methods.count, months = cadence_of(slice)->months;
    const Phrase title = phrase("%s %s", phrase_short(scores->series.items[slice.series], 16).text,
                                when(slice).text);
    Plot plot = plot_begin(page, "record", title.text, PLOT_WIDE, 320);
    plot_long_key(&plot);
    double first = INFINITY, last = 0;
    for (int n = 0; n < scores->nowcasts; n++)
        if (is_in(slice, n)) {
            first = fmin(first, scores->period[n] + 1 - months);
            last = fmax(last, scores->period[n]);
        }
    plot_month_axis(&plot, first, last);
    plot.by_quarter = scores->cadence == CADENCE_QUARTERLY;
    plot_shade(&plot);
    plot_command(&plot, "set offsets 0, 0, graph 0.04, graph 0.04");
    plot_layer(&plot,
               phrase("using 1:2:($1-%g):($1+%g):2:3 with boxxyerror lc rgb " PLOT_BLUE,
                      0.5 * months, 0.5 * months)
                   .text,
               "68% band");
    for (int n = 0; n < scores->nowcasts; n++)
        if (is_in(slice, n))
            PLOT_ROW(&plot, middle_of(slice, n),
                     units_show(slice.units, scores->quantiles[n * N_QUANTILES + Q16]),
                     units_show(slice.units, scores->quantiles[n * N_QUANTILES + Q84]));
    plot_layer(&plot, "with linespoints pt 7 ps 0.25*mark lw 1.6 lc rgb " PLOT_BLUE,
               method_name(scores, SCORE_MODEL));
    draw_values(&plot, slice, scores->forecast + SCORE_MODEL, methods);
    for (int rival = 0; rival < RIVALS_DRAWN && SCORE_METHODS + rival < methods; rival++) {
        plot_layer(&plot, phrase("with points ps 0.6*mark lw 1.4 %s", RIVAL_STYLES[rival]).text,
                   phrase_short(method_name(scores, SCORE_METHODS + rival), 36).text);
        draw_values(&plot, slice, scores->forecast + SCORE_METHODS + rival, methods);
    }
    plot_layer(&plot, "with points pt 13 ps 0.7*mark lc rgb " PLOT_INK, "Outcome");
    draw_values(&plot, slice, scores->actual, 1);
    plot_end(&plot, phrase("In %s.", phrase_short(slice.units.words, 60).text).text);
}

void show_period_record(Page *page, const Findings *findings)
{
    for (Cadence cadence = 0; cadence < N_CADENCES; cadence++) {
        const PeriodScores *scores = findings->period_scores[cadence];
        if (!has_record(scores))
            continue;
        page_print(page,
                   "<h3>%s</h3>\n<p>Each vintage's nowcasts are scored against %s. The "
                   "AR(2) is fitted to the %ss that the vintage had.</p>\n",
                   cadence == CADENCE_QUARTERLY ? "Quarterly series" : "Monthly targets",
                   scores->outcome, CADENCES[cadence].period);
        if (has_headline_record(findings) && headline_scores(findings) == scores)
            draw_record(page, headline_slice(findings));
        list_record(page, findings, scores);
    }
}
