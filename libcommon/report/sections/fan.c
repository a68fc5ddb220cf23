/* The fan chart of the first target: its last published periods, and then its outlook. */
#include "panel/calendar.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

#define FAN_BLUE "'#124e91'"

enum { PERIODS_PUBLISHED = 20, HEIGHT = 235 };

typedef struct {
    int frequency;
    Point published[PERIODS_PUBLISHED];
    int n_published;
    const OutlookRow *ahead, *baseline; /* the second is NULL without a scenario */
    int n_ahead;
} Fan;

/* The middle of the period that ends on a day, on an axis of months. */
static double position_of(const Findings *findings, int frequency, int day)
{
    const int month = calendar_month_of(day);
    return frequency == WEEKLY      ? run_position(findings->study.lead, day)
           : frequency == QUARTERLY ? month - month % 3 + 1
                                    : month;
}

static void find_published(Fan *fan, const Findings *findings, Measure measure)
{
    const Panel *panel = findings->detail.panel;
    const int series = findings->path.series;
    double *history = measure_history(panel, series, measure);
    int from = panel->n_time;
    for (int seen = 0; from > 0 && seen < PERIODS_PUBLISHED;)
        seen += !isnan(history[--from]);
    for (int t = from; t < panel->n_time; t++)
        if (!isnan(history[t]))
            fan->published[fan->n_published++] =
                (Point){period_text(panel, series, t),
                        position_of(findings, fan->frequency, panel->time[t]), history[t]};
    free(history);
}

static void set_axis(Plot *plot, const Fan *fan, int digits)
{
    double low = NAN, high = NAN;
    for (int i = 0; i < fan->n_ahead; i++) {
        const double baseline = fan->baseline ? fan->baseline[i].mean : NAN;
        low = fmin(low, fmin(baseline, fan->ahead[i].quantiles[Q05]));
        high = fmax(high, fmax(baseline, fan->ahead[i].quantiles[Q95]));
    }
    cut_extremes(plot, fan->published, fan->n_published, low, high, digits);
}

/* Two of the rows' quantiles, from the last published value on. */
static void draw_spread(Plot *plot, const Findings *findings, const Fan *fan, int low, int high)
{
    if (fan->n_published) {
        const Point *last = &fan->published[fan->n_published - 1];
        PLOT_ROW(plot, last->x, last->value, last->value);
    }
    for (const OutlookRow *row = fan->ahead; row < fan->ahead + fan->n_ahead; row++)
        PLOT_ROW(plot, position_of(findings, fan->frequency, row->day), row->quantiles[low],
                 row->quantiles[high]);
}

static void draw_means(Plot *plot, const Findings *findings, const Fan *fan, const OutlookRow *rows,
                       const char *kind)
{
    for (const OutlookRow *row = rows; row < rows + fan->n_ahead; row++) {
        const double *q = row->quantiles;
        PLOT_ROW(plot, position_of(findings, fan->frequency, row->day), row->mean);
        plot_label(plot, outlook_period_text(row).text);
        plot_label(plot, kind);
        PLOT_VALUES(plot, row->mean, q[Q05], q[Q16], q[Q50], q[Q84], q[Q95]);
    }
}

static void draw_layers(Plot *plot, const Findings *findings, const Fan *fan)
{
    const char *kind = fan->baseline ? "scenario" : "estimate";
    plot_layer(plot, "with filledcurves fs transparent solid 0.18 lc rgb " PLOT_BLUE, "90%");
    draw_spread(plot, findings, fan, Q05, Q95);
    plot_layer(plot, "with filledcurves fs transparent solid 0.33 lc rgb " PLOT_BLUE, "68%");
    draw_spread(plot, findings, fan, Q16, Q84);
    plot_layer(plot, "with lines lw 2.2 lc rgb " FAN_BLUE, NULL);
    if (fan->n_published) {
        const Point *last = &fan->published[fan->n_published - 1];
        PLOT_ROW(plot, last->x, last->value);
        PLOT_ROW(plot, position_of(findings, fan->frequency, fan->ahead->day), fan->ahead->mean);
    }
    plot_layer(plot, "with linespoints pt 7 ps 0.35*mark lw 1.8 lc rgb " PLOT_INK, "published");
    for (const Point *point = fan->published; point < fan->published + fan->n_published; point++) {
        PLOT_ROW(plot, point->x, point->value);
        plot_label(plot, point->period.text);
        plot_label(plot, "published");
        PLOT_VALUES(plot, point->value);
    }
    plot_layer(plot, "with linespoints pt 7 ps 0.55*mark lw 2.2 lc rgb " FAN_BLUE, kind);
    draw_means(plot, findings, fan, fan->ahead, kind);
    plot_layer(plot, "with linespoints dt 2 pt 6 ps 0.5*mark lw 1.8 lc rgb '#b85c00'", "baseline");
    if (fan->baseline)
        draw_means(plot, findings, fan, fan->baseline, "baseline");
}

void draw_fan(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const Prospects *prospects = &findings->prospects;
    const int series = findings->path.series, frequency = panel_series_frequency(panel, series);
    const Measure measure = usual_measure(panel, series);
    const Rows rows = prospects_rows(prospects, series, frequency, measure);
    if (rows.end == 0)
        return;
    Fan fan = {.frequency = frequency,
               .ahead = prospects->outlook.rows + rows.first,
               .baseline = prospects->scenario ? prospects->baseline.rows + rows.first : NULL,
               .n_ahead = rows.end - rows.first};
    find_published(&fan, findings, measure);
    const Units units = measure_units(panel, series, frequency, measure);
    Plot plot = plot_begin(
        page, (Figure){phrase("%ss", units_period(panel, series)).text,
                       phrase("%s: the outlook", nowcast_subject(findings).text).text, units.words,
                       "period,kind,value,q05,q16,q50,q84,q95", PLOT_WIDE, HEIGHT});
    const double last = position_of(findings, frequency, fan.ahead[fan.n_ahead - 1].day);
    plot_month_axis(&plot, fan.n_published ? fan.published->x : last - MONTHLY, last);
    plot.by_quarter = frequency == QUARTERLY;
    plot.long_key = fan.baseline != NULL;
    plot_shade(&plot);
    plot_command(&plot, "set xzeroaxis lt 1 lc rgb '#6b7580'");
    set_axis(&plot, &fan, units.to_log ? 1 : -4);
    draw_layers(&plot, findings, &fan);
    plot_end(
        &plot,
        "The model expects 68% of outcomes inside the dark band, and 90% inside the light one.");
}
