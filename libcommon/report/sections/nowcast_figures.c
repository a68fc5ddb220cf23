/* The figures of the target's nowcast, which opens the page. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SLOTS = 12, GROUPS_NAMED = 6, HEIGHT = 290, PERIODS_DRAWN = 20 };

/* The bars that follow those of the named groups. */
enum { OTHER_RELEASES = GROUPS_NAMED, REVISIONS, REESTIMATION, N_BARS };

/* From the palette of Okabe and Ito (2008), which colour-blind readers can tell apart. */
static const char *const BAR_COLOURS[N_BARS] = {"#0072b2", "#e69f00", "#009e73",
                                                "#cc79a7", "#56b4e9", "#d55e00",
                                                "#f0e442", "#6b7580", "#c9ced4"};

/* The nowcasts that are drawn, side by side. Each period ends in a slot for its outcome. */
typedef struct {
    const TargetNowcast *first;
    int count;
    int x[MOST_SLOTS];
    int group[GROUPS_NAMED], n_groups; /* those whose releases mattered most */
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

static void choose_groups(Slots *slots, const Panel *panel)
{
    const int groups = panel->groups.count - 1; /* the last is "Other" */
    double *weight = NEW(double, groups);
    for (int n = 0; n < slots->count; n++)
        for (int g = 0; slots->first[n].by_group && g < groups; g++)
            weight[g] += fabs(slots->first[n].by_group[g]);
    int *order = rank_by_size(weight, groups);
    for (int rank = 0; rank < groups && rank < GROUPS_NAMED && weight[order[rank]] > 0; rank++)
        slots->group[slots->n_groups++] = order[rank];
    free(order);
    free(weight);
}

static double bar_value(const Slots *slots, const TargetNowcast *nowcast, int bar)
{
    if (bar < GROUPS_NAMED)
        return bar < slots->n_groups ? nowcast->by_group[slots->group[bar]] : 0;
    if (bar == REVISIONS)
        return nowcast->part[NEWS_REVISION];
    if (bar == REESTIMATION)
        return nowcast->part[NEWS_REESTIMATION] + nowcast->part[NEWS_REMAINDER];
    double rest = nowcast->part[NEWS_RELEASE];
    for (int named = 0; named < slots->n_groups; named++)
        rest -= nowcast->by_group[slots->group[named]];
    return fabs(rest) > 1e-9 ? rest : 0;
}

static Phrase bar_legend(const Slots *slots, const Panel *panel, int bar)
{
    if (bar < slots->n_groups)
        return phrase_short(panel->groups.items[slots->group[bar]], 36);
    if (bar == OTHER_RELEASES)
        return phrase("%s releases", slots->n_groups ? "Other" : "New");
    return phrase("%s", bar == REVISIONS ? "Data revisions" : "Re-estimation");
}

/* Gains are stacked up from 0, and losses down. */
static void draw_bars(Plot *plot, const Slots *slots, const Panel *panel)
{
    double reached[MOST_SLOTS][2] = {{0}};
    for (int bar = 0; bar < N_BARS; bar++) {
        plot_layer(plot,
                   phrase("using 1:2:($1-0.3):($1+0.3):2:3 with boxxyerror fs solid 1 lc rgb '%s'",
                          BAR_COLOURS[bar])
                       .text,
                   bar_legend(slots, panel, bar).text);
        for (int n = 0; n < slots->count; n++) {
            const double value =
                slots->first[n].by_group ? bar_value(slots, &slots->first[n], bar) : 0;
            if (value == 0)
                continue;
            double *end = &reached[n][value < 0];
            PLOT_ROW(plot, slots->x[n], *end, *end + value);
            *end += value;
        }
    }
}

static void label_slots(Plot *plot, const Slots *slots)
{
    const bool published = !isnan(slots->first[slots->count - 1].outcome);
    plot_command(plot, "set xrange [-0.7:%g]\nset xtics () scale 0 font ',10'",
                 slots->x[slots->count - 1] + published + 0.7);
    for (int n = 0, start = 0; n < slots->count; n++) {
        plot_command(plot, "set xtics add (%s %d)",
                     phrase("%.3s", phrase_month(slots->first[n].run->vintage).text).text,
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

static Plot begin(Page *page, const Findings *findings, const char *name)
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
    Slots slots = choose_slots(&findings->path);
    choose_groups(&slots, panel);
    Plot plot = begin(page, findings, "nowcast-path");
    plot_long_key(&plot);
    label_slots(&plot, &slots);
    draw_bars(&plot, &slots, panel);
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
    Plot plot = begin(page, findings, phrase("%ss", units_period(panel, series)).text);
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
