/* The figures of the target's nowcast, which opens the page. */
#include "report/sections/sections.h"

#include <math.h>

enum { MOST_SLOTS = 12, HEIGHT = 290, PERIODS_DRAWN = 20 };

/* The nowcasts that are drawn, side by side. Each period ends in a slot for its outcome. */
typedef struct {
    const TargetNowcast *first;
    int count;
    double x[MOST_SLOTS];
} Slots;

static bool ends_period(const Slots *slots, int n)
{
    return n + 1 == slots->count || slots->first[n + 1].day != slots->first[n].day;
}

/* The headline and what came before it: whole periods, as many as fit. */
static Slots choose_slots(const TargetPath *path)
{
    const TargetNowcast *last = path->headline, *first = last;
    for (const TargetNowcast *item = last; last - item < MOST_SLOTS; item--) {
        if (item == path->items || item[-1].day != item->day || item->day == last->day)
            first = item;
        if (item == path->items)
            break;
    }
    Slots slots = {.first = first, .count = (int)(last - first) + 1};
    for (int n = 1; n < slots.count; n++)
        slots.x[n] = slots.x[n - 1] + 1 + ends_period(&slots, n - 1);
    return slots;
}

static void label_slots(Plot *plot, const Slots *slots)
{
    const bool published = !isnan(slots->first[slots->count - 1].outcome);
    plot_command(plot, "set xrange [-0.7:%g]\nset xtics () scale 0 font ',10'",
                 slots->x[slots->count - 1] + published + 0.7);
    double start = 0;
    for (int n = 0; n < slots->count; n++) {
        plot_command(plot, "set xtics add (%s %g)",
                     phrase("%.3s", phrase_month(slots->first[n].run->vintage.month).text).text,
                     slots->x[n]);
        if (!ends_period(slots, n))
            continue;
        plot_command(plot, "set label %s at first %g, graph 0 center offset 0,-1.8",
                     slots->first[n].date.text, 0.5 * (start + slots->x[n]));
        start = slots->x[n] + 2;
        if (n + 1 < slots->count)
            plot_command(
                plot,
                "set arrow from %g, graph 0 to %g, graph 1 nohead back dt 3 lc rgb " PLOT_GREY,
                start - 0.5, start - 0.5);
    }
}

static void draw_estimates(Plot *plot, const Slots *slots)
{
    plot_layer(plot, "with yerrorlines pt 7 ps 0.7*mark lw 1.6 lc rgb " PLOT_INK,
               "Nowcast, 68% band");
    for (int n = 0; n < slots->count; n++) {
        const Band band = slots->first[n].band;
        PLOT_ROW(plot, slots->x[n], band.mean, band.low, band.high);
        if (ends_period(slots, n))
            plot_break(plot);
    }
    plot_layer(plot, "with points pt 13 ps 1.3*mark lc rgb " PLOT_BLUE, "Outcome");
    for (int n = 0; n < slots->count; n++)
        if (ends_period(slots, n) && !isnan(slots->first[n].outcome))
            PLOT_ROW(plot, slots->x[n] + 0.8, slots->first[n].outcome);
    plot_layer(plot, PLOT_UNCONVERGED, "Not converged");
    for (int n = 0; n < slots->count; n++)
        if (!slots->first[n].converged)
            PLOT_ROW(plot, slots->x[n], slots->first[n].band.mean);
}

Plot begin_nowcast_plot(Page *page, const Findings *findings, const char *name)
{
    const TargetPath *path = &findings->path;
    const Phrase title = phrase("%s, %s", nowcast_subject(findings).text, path->units.words);
    Plot plot = plot_begin(page, name, title.text, PLOT_WIDE, HEIGHT);
    plot_command(&plot, "set xzeroaxis lt 1 lc rgb " PLOT_GREY
                        "\nset offsets 0, 0, graph 0.04, graph 0.04");
    return plot;
}

void draw_nowcast_path(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const Slots slots = choose_slots(&findings->path);
    Plot plot = begin_nowcast_plot(page, findings, "nowcast-path");
    plot_long_key(&plot);
    label_slots(&plot, &slots);
    draw_news_bars(&plot, panel, slots.first, slots.count, slots.x, 0.6);
    draw_estimates(&plot, &slots);
    plot_end(&plot,
             phrase("Each %s's nowcast, vintage by vintage. The bars sum to its change since "
                    "the vintage before; coloured ones are new releases.",
                    units_period(panel, findings->path.series))
                 .text);
}

/* The middle of the target's period that ends in a row, on an axis of months. */
static double position_of(const Findings *findings, int row)
{
    const Panel *panel = findings->detail.panel;
    const int frequency = panel_series_frequency(panel, findings->path.series),
              day = panel->time[row];
    return frequency == WEEKLY
               ? run_position(findings->study.lead, day)
               : period_last_month(panel, findings->path.series, row) - (frequency == QUARTERLY);
}

void draw_periods(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const int series = findings->path.series, frequency = panel_series_frequency(panel, series);
    const double months = (double)MONTHLY / frequency;
    int earliest = 0;
    while (!panel_has_value(panel, earliest, series))
        earliest++;
    const double last = position_of(findings, panel->n_time - 1);
    const double first =
        fmax(position_of(findings, earliest), last - months * (PERIODS_DRAWN + 0.1));
    Plot plot = begin_nowcast_plot(page, findings, phrase("%ss", units_period(panel, series)).text);
    plot_month_axis(&plot, first - months / 3, last + months / 3);
    plot.by_quarter = frequency == QUARTERLY;
    plot_shade(&plot);
    plot_command(&plot, "set boxwidth %g absolute", 2 * months / 3);
    plot_layer(&plot, "with boxes fs solid 0.55 lc rgb " PLOT_BLUE, "published");
    for (int t = 0; t < panel->n_time; t++)
        if (panel_has_value(panel, t, series) && position_of(findings, t) >= first)
            PLOT_ROW(&plot, position_of(findings, t),
                     units_show(findings->path.units, period_published(panel, series, t)));
    plot_layer(&plot, "with yerrorbars pt 7 ps 0.7*mark lw 1.6 lc rgb " PLOT_INK,
               "estimate, 68% band");
    for (PeriodEstimate period = {0}; periods_next(findings->detail.periods, &period);) {
        const Band band = period_band(panel, &period);
        if (period.series == series && !panel_has_value(panel, period.row, series) &&
            position_of(findings, period.row) >= first)
            PLOT_ROW(&plot, position_of(findings, period.row), band.mean, band.low, band.high);
    }
    plot_end(&plot, phrase("The latest %ss.", units_period(panel, series)).text);
}
