#include "report/page/plot.h"

#include "base/memory.h"
#include "io/month.h"

#include <math.h>
#include <stdlib.h>

enum { HALF_PIXELS = 480, WIDE_PIXELS = 960, NARROW_PIXELS = 400, PIXELS_PER_INCH = 96 };

static const char PREAMBLE[] =
    "reset session\n"
    "set encoding utf8\n"
    "set border 3 back lc rgb '#6b7580'\n"
    "set tics nomirror out scale 0.4,0 textcolor rgb '#3d454e'\n"
    "set grid ytics back lt 1 lc rgb '#e9ecef'\n"
    "set xtics offset 0,0.4\n"
    "set ytics offset 0.5,0\n"
    "set key at screen 0.5,0.005 center bottom vertical maxrows 1 Left reverse samplen 1.5 "
    "width -2 font ',12'\n"
    "set style fill transparent solid 0.2 noborder\n"
    "set margins 6.5, 3, 2.9, 1.8\n";

Plot plot_begin(Page *page, const char *name, const char *title, PlotWidth width, int height)
{
    Plot plot = {.page = page, .name = phrase("%s", name), .width = width, .height = height};
    plot.title = memory_format("%s%s", page->simulated ? "SIMULATED: " : "", title);
    plot.script = page_open_file(page, name, "gp");
    fputs(PREAMBLE, plot.script);
    plot_command(&plot,
                 "set title %s offset 0,-0.7 font 'Helvetica Bold,%d' textcolor rgb " PLOT_INK,
                 plot.title, page->simulated ? 11 : 14);
    return plot;
}

void plot_command(Plot *plot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    markup_print(plot->script, markup_gnuplot, format, arguments);
    va_end(arguments);
    fputc('\n', plot->script);
}

static double margin_of(const Plot *plot)
{
    return 0.5 + 0.01 * (plot->last - plot->first);
}

void plot_month_axis(Plot *plot, double first, double last)
{
    plot->first = first;
    plot->last = last;
    plot_command(plot, "set xrange [%g:%g]", first - margin_of(plot), last + margin_of(plot));
}

void plot_shade(Plot *plot)
{
    const double first = plot->first, last = plot->last, margin = margin_of(plot);
    for (int i = 0; i < plot->page->n_shaded; i++) {
        const Span span = plot->page->shaded[i];
        if (span.last < first || span.first > last)
            continue;
        plot_command(plot,
                     "set object rectangle from %g, graph 0 to %g, graph 1 back fc rgb '#dfe2e6' "
                     "fs solid 1 noborder",
                     fmax(span.first - 0.5, first - margin), fmin(span.last + 0.5, last + margin));
        plot->shaded = true;
    }
}

void plot_long_key(Plot *plot)
{
    plot->long_key = true;
}

/* As many dates as fit a figure of this width. */
static void label_months(Plot *plot, int width)
{
    enum { MONTH_PIXELS = 90, YEAR_PIXELS = 56 };
    static const int STEPS[] = {1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12000};
    const int first = (int)ceil(plot->first), last = (int)plot->last;
    if (last == 0)
        return;
    int step = 0;
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        step = STEPS[i];
        if ((last - first) / step < width / (step < 12 ? MONTH_PIXELS : YEAR_PIXELS))
            break;
    }
    const bool quarters = plot->by_quarter && step < 12;
    if (quarters && step < 3)
        step = 3;
    plot_command(plot, "set xtics ()");
    /* A quarter is marked at its middle month. */
    for (int month = first / step * step + quarters; month <= last; month += step) {
        const Phrase label = quarters    ? phrase_quarter(month)
                             : step < 12 ? phrase("%s", month_text(month).text)
                                         : phrase("%d", month / 12);
        if (month >= first)
            plot_command(plot, "set xtics add (%s %d)", label.text, month);
    }
}

static void end_layer(Plot *plot)
{
    if (plot->rows) {
        fputs("END\n", plot->script);
        names_add(&plot->styles, plot->style);
        names_add(&plot->legends, plot->legend);
    }
    free(plot->style);
    free(plot->legend);
    plot->style = plot->legend = NULL;
    plot->rows = 0;
}

void plot_layer(Plot *plot, const char *style, const char *legend)
{
    end_layer(plot);
    plot->style = memory_format("%s", style);
    plot->legend = memory_format("%s", legend ? legend : "");
}

void plot_row(Plot *plot, const double *values, int count)
{
    if (plot->rows++ == 0)
        fprintf(plot->script, "$layer%d << END\n", plot->styles.count);
    for (int i = 0; i < count; i++)
        fprintf(plot->script, "%.7g%c", values[i], i + 1 < count ? ' ' : '\n');
}

void plot_break(Plot *plot)
{
    if (plot->rows)
        fputc('\n', plot->script);
}

/* Lays the figure out for a width, and returns its height. */
static int lay_out(Plot *plot, int width)
{
    enum { ENTRY_PIXELS = 19, AXIS_PIXELS = 54 };
    label_months(plot, width);
    if (!plot->long_key)
        return plot->height;
    if (width > NARROW_PIXELS) {
        plot_command(
            plot, "set lmargin 6.5\nset rmargin at screen 0.7\nset bmargin 2.9\n"
                  "set key at screen 0.71,0.9 left top horizontal maxcols 1 maxrows auto width 0");
        return plot->height;
    }
    int key = 0;
    for (int i = 0; i < plot->legends.count; i++)
        key += *plot->legends.items[i] ? ENTRY_PIXELS : 0;
    const int height = plot->height + key;
    plot_command(plot,
                 "set lmargin 5\nset rmargin 1\nset bmargin at screen %g\n"
                 "set key at screen 0.06,%g left top horizontal maxcols 1 maxrows auto width 0",
                 (double)(key + AXIS_PIXELS) / height, (double)key / height);
    return height;
}

static void set_svg(Plot *plot, const char *suffix, int width)
{
    const int height = lay_out(plot, width);
    fprintf(plot->script,
            "set terminal svg size %d,%d dynamic noenhanced font 'Helvetica,13' "
            "background 'white'\nset output '%s%s.svg'\n",
            width, height, plot->name.text, suffix);
}

static void list_layers(Plot *plot)
{
    fputs("mark = 1 # the terminals' points differ in size\nplot ", plot->script);
    for (int i = 0; i < plot->styles.count; i++) {
        fprintf(plot->script, "%s$layer%d %s title ", i ? ", \\\n     " : "", i,
                plot->styles.items[i]);
        markup_gnuplot(plot->legends.items[i], plot->script);
    }
    fputs(plot->styles.count ? "\n" : "[][1:2] NaN notitle\n", plot->script);
}

static void draw(Plot *plot, int width)
{
    set_svg(plot, "", width);
    list_layers(plot);
    if (plot->width == PLOT_WIDE) {
        set_svg(plot, "-narrow", NARROW_PIXELS);
        plot_command(plot, "replot");
        lay_out(plot, width);
    }
    if (!plot->page->without_pdf)
        plot_command(plot,
                     "set terminal pdfcairo size %g,%g noenhanced font 'Helvetica,13'\n"
                     "set output %s\nmark = 0.7\nreplot",
                     (double)width / PIXELS_PER_INCH, (double)plot->height / PIXELS_PER_INCH,
                     phrase("%s.pdf", plot->name.text).text);
    plot_command(plot, "unset output");
}

static void show(const Plot *plot, const char *caption)
{
    Page *page = plot->page;
    const char *name = plot->name.text;
    page_print(page, "<figure id=\"figure-%s\"><picture>", name);
    if (plot->width == PLOT_WIDE) {
        page_print(page, "<source media=\"(max-width: 640px)\" srcset=\"");
        page_embed(page, phrase("%s-narrow.svg", name).text);
        page_print(page, "\">");
    }
    page_print(page, "<img alt=\"%s\" src=\"", plot->title);
    page_embed(page, phrase("%s.svg", name).text);
    page_print(page, "\"></picture>\n<figcaption>%s%s", caption,
               plot->shaded && plot->width == PLOT_WIDE ? " Recessions are shaded." : "");
    page_link(page, name, "svg");
    if (!page->without_pdf)
        page_link(page, name, "pdf");
    page_print(page, "</figcaption></figure>\n");
}

void plot_end(Plot *plot, const char *caption)
{
    end_layer(plot);
    draw(plot, plot->width == PLOT_WIDE ? WIDE_PIXELS : HALF_PIXELS);
    page_close_file(plot->page, plot->script);
    names_add(&plot->page->scripts, phrase("%s.gp", plot->name.text).text);
    show(plot, caption);
    names_free(&plot->styles);
    names_free(&plot->legends);
    free(plot->title);
}
