/* The path of the nowcast on an axis of days, for a study that is kept by the day. */
#include "panel/calendar.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

/* The nowcasts of one period that were made since some day. */
typedef struct {
    const TargetNowcast *first;
    int count;
} Stretch;

static int day_of(const TargetNowcast *nowcast)
{
    return vintage_day(nowcast->run->vintage);
}

/* Of the period of one nowcast; empty if that lies outside the path. */
static Stretch stretch_around(const TargetPath *path, ptrdiff_t position, int since)
{
    Stretch stretch = {0};
    for (int n = 0; position >= 0 && position < path->count && n < path->count; n++)
        if (path->items[n].day == path->items[position].day && day_of(&path->items[n]) >= since &&
            stretch.count++ == 0)
            stretch.first = &path->items[n];
    return stretch;
}

static int first_day(Stretch stretch, int otherwise)
{
    return stretch.count ? day_of(stretch.first) : otherwise;
}

/* Few enough for a narrow screen: days, whole weeks, or the firsts of months. */
static void label_days(Plot *plot, int first, int last)
{
    enum { LABELS = 5, LONGEST_BY_DAY = 100 };
    const int span = last - first, days = span / LABELS + 1;
    const int step = days > 3 ? (days + 6) / 7 * 7 : days;
    plot_command(plot, "set xtics () font ',11'");
    for (int day = last; day >= first; day -= span > LONGEST_BY_DAY ? 1 : step) {
        const Vintage date = vintage_of_day(day);
        const Phrase month = phrase("%.3s", phrase_month(date.month).text);
        if (span <= LONGEST_BY_DAY)
            plot_command(plot, "set xtics add (%s %d)",
                         phrase("%d %s", date.day_of_month, month.text).text, day);
        else if (date.day_of_month == 1)
            plot_command(plot, "set xtics add (%s %d)", month.text, day);
    }
}

static void draw_bars(Plot *plot, const Findings *findings, Stretch stretch, double widest)
{
    double *x = NEW(double, stretch.count);
    for (int n = 0; n < stretch.count; n++)
        x[n] = day_of(&stretch.first[n]);
    draw_news_bars(plot, findings->detail.panel, stretch.first, stretch.count, x, widest);
    free(x);
}

static void draw_line(Plot *plot, Stretch stretch, const char *style, const char *after)
{
    if (stretch.count == 0)
        return;
    plot_layer(plot, style, phrase("%s%s", stretch.first->date.text, after).text);
    for (int n = 0; n < stretch.count; n++)
        PLOT_ROW(plot, day_of(&stretch.first[n]), stretch.first[n].band.mean);
    note_nowcasts(plot, stretch.first, stretch.count);
}

static void draw_headline(Plot *plot, Stretch stretch)
{
    plot_layer(plot,
               stretch.count > 1 ? "with filledcurves fs transparent solid 0.1 lc rgb " PLOT_INK
                                 : "using 1:(($2+$3)/2):2:3 with yerrorbars ps 0 lc rgb " PLOT_INK,
               NULL);
    for (int n = 0; n < stretch.count; n++)
        PLOT_ROW(plot, day_of(&stretch.first[n]), stretch.first[n].band.low,
                 stretch.first[n].band.high);
    draw_line(plot, stretch, "with linespoints pt 7 ps 0.4*mark lw 1.8 lc rgb " PLOT_INK,
              ", 68% band");
    plot_layer(plot, PLOT_UNCONVERGED, "Not converged");
    for (int n = 0; n < stretch.count; n++)
        if (!stretch.first[n].converged)
            PLOT_ROW(plot, day_of(&stretch.first[n]), stretch.first[n].band.mean);
}

void draw_nowcast_by_day(Page *page, const Findings *findings)
{
    enum { DAYS_DRAWN = 183, BARS_ACROSS = 25 };
    const TargetPath *path = &findings->path;
    const int last = vintage_day(findings->study.lead->vintage);
    const int since = day_of(path->headline) - DAYS_DRAWN;
    const Stretch now = stretch_around(path, path->headline - path->items, since);
    ptrdiff_t earlier = path->headline - path->items;
    while (earlier >= 0 && path->items[earlier].day == path->headline->day)
        earlier--;
    const Stretch before = stretch_around(path, earlier, since);
    const Stretch next = stretch_around(path, path->headline + 1 - path->items, since);
    const int first = (int)fmin(first_day(now, last), first_day(before, last));
    const double widest = fmax(1, last - first) / BARS_ACROSS;

    Plot plot = begin_path_plot(page, findings);
    plot_command(&plot, "set xrange [%g:%g]", first - widest, last + widest);
    label_days(&plot, first, last);
    draw_bars(&plot, findings, now, widest);
    draw_line(&plot, before, "with linespoints pt 7 ps 0.2*mark lw 1.4 lc rgb " PLOT_BLUE, "");
    plot_layer(&plot, "with points pt 13 ps 1.3*mark lc rgb " PLOT_BLUE, "Its outcome");
    if (before.count && !isnan(before.first->scored))
        PLOT_ROW(&plot, before.first->released.month ? vintage_day(before.first->released) : last,
                 before.first->scored);
    draw_line(&plot, next, "with linespoints dt 2 pt 6 ps 0.3*mark lw 1.4 lc rgb '#6b7580'", "");
    draw_headline(&plot, now);
    plot_end(&plot, phrase("The nowcast, day by day. The bars sum to the change in %s since the "
                           "vintage before; coloured ones are new releases.",
                           path->headline->date.text)
                        .text);
}
