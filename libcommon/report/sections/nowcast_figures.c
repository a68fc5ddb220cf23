/* The path of the target's nowcast, vintage by vintage. */
#include "report/sections/sections.h"

#include <math.h>

enum { MOST_SLOTS = 12, HEIGHT = 220 };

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
    const bool published = !isnan(slots->first[slots->count - 1].scored);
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
        if (ends_period(slots, n) && !isnan(slots->first[n].scored))
            PLOT_ROW(plot, slots->x[n] + 0.8, slots->first[n].scored);
    plot_layer(plot, PLOT_UNCONVERGED, "Not converged");
    for (int n = 0; n < slots->count; n++)
        if (!slots->first[n].converged)
            PLOT_ROW(plot, slots->x[n], slots->first[n].band.mean);
}

Plot begin_path_plot(Page *page, const Findings *findings)
{
    const Phrase title = phrase("%s: the path of the nowcast", nowcast_subject(findings).text);
    Plot plot = plot_begin(page, (Figure){"nowcast-path", title.text, findings->path.units.words,
                                          "period,as_of,item,value,q16,q84", PLOT_WIDE, HEIGHT});
    plot.long_key = true;
    plot_command(&plot, "set xzeroaxis lt 1 lc rgb " PLOT_GREY
                        "\nset offsets 0, 0, graph 0.04, graph 0.04");
    return plot;
}

void note_item(Plot *plot, const TargetNowcast *nowcast, const char *item)
{
    plot_label(plot, nowcast->date.text);
    plot_label(plot, vintage_text(nowcast->run->vintage).text);
    plot_label(plot, item);
}

void note_nowcasts(Plot *plot, const TargetNowcast *first, int count)
{
    for (const TargetNowcast *nowcast = first; nowcast < first + count; nowcast++) {
        note_item(plot, nowcast, "Nowcast");
        PLOT_VALUES(plot, nowcast->band.mean, nowcast->band.low, nowcast->band.high);
        if (isnan(nowcast->scored) ||
            (nowcast + 1 < first + count && nowcast[1].day == nowcast->day))
            continue;
        plot_label(plot, nowcast->date.text);
        plot_label(plot, "");
        plot_label(plot, "Outcome");
        PLOT_VALUES(plot, nowcast->scored);
    }
}

void draw_nowcast_path(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const Slots slots = choose_slots(&findings->path);
    Plot plot = begin_path_plot(page, findings);
    plot.tall_labels = true;
    label_slots(&plot, &slots);
    draw_news_bars(&plot, panel, slots.first, slots.count, slots.x, 0.6);
    draw_estimates(&plot, &slots);
    note_nowcasts(&plot, slots.first, slots.count);
    plot_end(&plot,
             phrase("Each %s's nowcast, vintage by vintage. The bars sum to its change since "
                    "the vintage before; coloured ones are new releases.",
                    units_period(panel, findings->path.series))
                 .text);
}
