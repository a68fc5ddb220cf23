/* The figures of the first target's track record. */
#include "panel/calendar.h"
#include "panel/frequency.h"
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { RIVALS_DRAWN = 3, LONGEST_LEGEND = 40 };

static const char *const RIVAL_STYLES[RIVALS_DRAWN] = {
    "pt 6 lc rgb '#e69f00'", "pt 8 lc rgb '#009e73'", "pt 4 lc rgb '#cc79a7'"};

static Phrase series_of(Slice slice)
{
    return phrase_short(slice.scores->series.items[slice.series], 16);
}

/* A slice, and its nowcasts. */
typedef struct {
    Slice slice;
    int *chosen, count;
} Drawn;

static double middle_of(const PeriodScores *scores, int nowcast)
{
    return scores->period[nowcast] - 0.5 * (CADENCES[scores->cadence].months - 1);
}

static DateText period_of_nowcast(const PeriodScores *scores, int nowcast)
{
    return period_text_of_day(MONTHLY / CADENCES[scores->cadence].months,
                              calendar_first_day(scores->period[nowcast]));
}

/* It holds the bands of all but the wildest periods. */
static void set_axis(Plot *plot, const Drawn *drawn)
{
    const PeriodScores *scores = drawn->slice.scores;
    const Units units = drawn->slice.units;
    Point *outcomes = ARENA_NEW(&plot->arena, Point, drawn->count);
    double *lows = ARENA_NEW(&plot->arena, double, drawn->count), low = 0.15;
    double *highs = ARENA_NEW(&plot->arena, double, drawn->count), high = 0.85;
    for (int k = 0; k < drawn->count; k++) {
        const int n = drawn->chosen[k];
        outcomes[k] = (Point){period_of_nowcast(scores, n), middle_of(scores, n),
                              units_show(units, scores->actual[n])};
        lows[k] = units_show(units, scores->quantiles[n * N_QUANTILES + Q16]);
        highs[k] = units_show(units, scores->quantiles[n * N_QUANTILES + Q84]);
    }
    order_quantiles(lows, drawn->count, &low, 1);
    order_quantiles(highs, drawn->count, &high, 1);
    cut_extremes(plot, outcomes, drawn->count, low, high, -3);
}

/* `values` has a number for each nowcast, `stride` apart. */
static void draw_values(Plot *plot, const Drawn *drawn, const char *style, const char *name,
                        const double *values, size_t stride)
{
    const PeriodScores *scores = drawn->slice.scores;
    const Units units = drawn->slice.units;
    plot_layer(plot, style, phrase_short(name, LONGEST_LEGEND).text);
    for (const int *n = drawn->chosen; n < drawn->chosen + drawn->count; n++) {
        const double value = units_show(units, values[*n * stride]);
        const double *quantiles = scores->quantiles + (size_t)*n * N_QUANTILES;
        if (isnan(value))
            continue;
        PLOT_ROW(plot, middle_of(scores, *n), value);
        plot_label(plot, name);
        plot_label(plot, period_of_nowcast(scores, *n).text);
        if (values == scores->forecast + SCORE_MODEL)
            PLOT_VALUES(plot, value, units_show(units, quantiles[Q16]),
                        units_show(units, quantiles[Q84]));
        else
            PLOT_VALUES(plot, value);
    }
}

void draw_record(Page *page, Slice slice)
{
    const PeriodScores *scores = slice.scores;
    const int methods = scores->methods.count, months = CADENCES[scores->cadence].months;
    Drawn drawn = {.slice = slice};
    drawn.chosen = slice_nowcasts(slice, &drawn.count);
    const Phrase title =
        phrase("%s: nowcasts %s, and outcomes", series_of(slice).text, slice_when(slice).text);
    Plot plot = plot_begin(page, (Figure){"record", title.text, slice.units.words,
                                          "forecaster,period,value,q16,q84", PLOT_WIDE, 230});
    plot.long_key = true;
    if (drawn.count > 0)
        plot_month_axis(&plot, scores->period[drawn.chosen[0]] + 1 - months,
                        scores->period[drawn.chosen[drawn.count - 1]]);
    plot.by_quarter = scores->cadence == CADENCE_QUARTERLY;
    plot_shade(&plot);
    set_axis(&plot, &drawn);
    plot_layer(&plot,
               phrase("using 1:2:($1-%g):($1+%g):2:3 with boxxyerror lc rgb " PLOT_BLUE,
                      0.5 * months, 0.5 * months)
                   .text,
               "68% band");
    for (const int *n = drawn.chosen; n < drawn.chosen + drawn.count; n++)
        PLOT_ROW(&plot, middle_of(scores, *n),
                 units_show(slice.units, scores->quantiles[*n * N_QUANTILES + Q16]),
                 units_show(slice.units, scores->quantiles[*n * N_QUANTILES + Q84]));
    draw_values(&plot, &drawn, "with linespoints pt 7 ps 0.25*mark lw 1.6 lc rgb " PLOT_BLUE,
                forecaster_name(slice, SCORE_MODEL).text, scores->forecast + SCORE_MODEL, methods);
    for (int rival = 0; rival < RIVALS_DRAWN && SCORE_METHODS + rival < methods; rival++)
        draw_values(&plot, &drawn,
                    phrase("with points ps 0.7*mark lw 2 %s", RIVAL_STYLES[rival]).text,
                    forecaster_name(slice, SCORE_METHODS + rival).text,
                    scores->forecast + SCORE_METHODS + rival, methods);
    draw_values(&plot, &drawn, "with points pt 13 ps 0.7*mark lc rgb " PLOT_INK, "Outcome",
                scores->actual, 1);
    plot_end(&plot, "");
    free(drawn.chosen);
}

static Phrase line_style(int method)
{
    if (method < SCORE_METHODS)
        return phrase("%s", method == SCORE_MODEL ? "with lines lw 2.2 lc rgb " PLOT_BLUE
                                                  : "with lines dt 2 lw 1.4 lc rgb '#6b7580'");
    return phrase("with linespoints ps 0.4*mark lw 1.2 %s", RIVAL_STYLES[method - SCORE_METHODS]);
}

void draw_errors_by_day(Page *page, Slice slice)
{
    const PeriodScores *scores = slice.scores;
    /* A few extreme periods would leave nothing to see of the others. */
    slice = slice_calm(slice);
    const Phrase title = phrase("%s: RMSE by days to the release", series_of(slice).text);
    Plot plot = plot_begin(page, (Figure){"record-by-day", title.text, slice.units.words,
                                          "forecaster,days_to_release,rmse", PLOT_WIDE, 210});
    plot.long_key = true;
    plot_command(&plot,
                 "set xrange [0:*] reverse\nset yrange [0:*]\nset offsets 0, 0, graph 0.04, 0");
    const int least = (slice_count(slice, SCORE_MODEL) + 1) / 2;
    for (int method = 0; method < scores->methods.count && method < SCORE_METHODS + RIVALS_DRAWN;
         method++) {
        plot_layer(&plot, line_style(method).text,
                   phrase_short(forecaster_name(slice, method).text, LONGEST_LEGEND).text);
        for (slice.horizon = 0; slice.horizon < scores->horizons; slice.horizon++) {
            if (slice_count(slice, method) < least)
                continue;
            const double rmse = slice_shown(slice, method, PERIOD_RMSE);
            PLOT_ROW(&plot, slice_distance(slice), rmse);
            plot_label(&plot, forecaster_name(slice, method).text);
            PLOT_VALUES(&plot, slice_distance(slice), rmse);
        }
    }
    char *caption =
        memory_format("The sample: %s. Each point is over the %ss that its forecaster has "
                      "there, if they are at least half of all.",
                      scores->samples.items[slice.sample], CADENCES[scores->cadence].period);
    plot_end(&plot, caption);
    free(caption);
}

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Where the outcomes fell in the model's distributions, in order, as a new array. */
static double *sorted_pits(Slice slice, int *count)
{
    int nowcasts, *chosen = slice_nowcasts(slice, &nowcasts);
    double *pits = NEW(double, nowcasts);
    *count = 0;
    for (int k = 0; k < nowcasts; k++)
        if (!isnan(slice.scores->pit[chosen[k]]))
            pits[(*count)++] = slice.scores->pit[chosen[k]];
    qsort(pits, *count, sizeof *pits, ascending);
    free(chosen);
    return pits;
}

static void draw_pits(Page *page, const char *name, Slice slice, const double *pits, int count)
{
    Plot plot = plot_begin(
        page, (Figure){name, phrase("Calibration %s", slice_when(slice).text).text,
                       "share of outcomes below each quantile", "quantile,share", PLOT_HALF, 230});
    plot_command(&plot, "set xrange [0:1]\nset yrange [0:1]\nset xtics 0.2\nset ytics 0.2");
    /* Kolmogorov's 5% critical value, with the correction of Stephens (1970) for few outcomes. */
    const double reach = fmin(1, 1.358 / (sqrt(count) + 0.12 + 0.11 / sqrt(count)));
    plot_layer(&plot, "with filledcurves lc rgb " PLOT_GREY, "95% band of chance");
    for (int end = 0; end <= 1; end++)
        PLOT_ROW(&plot, end, end - reach, end + reach);
    plot_layer(&plot, "with lines dt 2 lc rgb '#6b7580'", NULL);
    for (int end = 0; end <= 1; end++)
        PLOT_ROW(&plot, end, end);
    plot_layer(&plot, "with steps lw 2 lc rgb " PLOT_BLUE,
               phrase("%d %ss", count, CADENCES[slice.scores->cadence].period).text);
    PLOT_ROW(&plot, 0, 0);
    for (int k = 0; k < count; k++) {
        PLOT_ROW(&plot, pits[k], (k + 1.0) / count);
        PLOT_VALUES(&plot, pits[k], (k + 1.0) / count);
    }
    PLOT_ROW(&plot, 1, 1);
    plot_end(&plot, "");
}

void draw_calibration(Page *page, Slice near)
{
    enum { LEAST_OUTCOMES = 4, DAYS_A_MONTH = 30 };
    const int months = CADENCES[near.scores->cadence].months;
    const int period = near.scores->clock == CLOCK_DAYS ? DAYS_A_MONTH * months : months;
    const Slice slices[] = {near, slice_nearest(near, slice_distance(near) + period)};
    int drawn = 0;
    for (int k = 0; k < 1 + (slices[1].horizon != near.horizon); k++) {
        int count;
        double *pits = sorted_pits(slices[k], &count);
        if (count >= LEAST_OUTCOMES && drawn++ == 0)
            page_print(page, "<div class=\"pair\">\n");
        if (count >= LEAST_OUTCOMES)
            draw_pits(page, k ? "calibration-earlier" : "calibration", slices[k], pits, count);
        free(pits);
    }
    if (drawn)
        page_print(page,
                   "</div>\n<p class=\"caption\">The share of outcomes (up) that fell below each "
                   "quantile of the model's distribution (across). If its bands are right, the "
                   "line follows the diagonal. A steep middle means that they are too wide, and "
                   "steep ends too narrow.</p>\n");
}
