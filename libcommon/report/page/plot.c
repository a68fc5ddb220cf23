#include "report/page/plot.h"

#include "io/csv_write.h"
#include "report/page/plot_layout.h"

#include <math.h>
#include <stdlib.h>

enum { PIXELS_PER_INCH = 96 };

static const char PREAMBLE[] = "reset session\n"
                               "set encoding utf8\n"
                               "set minussign\n"
                               "set border 1 back lc rgb '#6b7580'\n"
                               "set tics nomirror out scale 0.4,0 textcolor rgb '#3d454e'\n"
                               "set grid ytics back lt 1 lc rgb '#e3e6ea'\n"
                               "set xtics offset 0,0.4\n"
                               "set ytics scale 0 offset 0.5,0\n"
                               "set key Left reverse samplen 1.5 font ',12'\n"
                               "set style fill transparent solid 0.2 noborder\n"
                               "set lmargin 6.5\n";

Plot plot_begin(Page *page, Figure figure)
{
    Plot plot = {.page = page, .figure = figure};
    plot.figure.name = arena_format(&plot.arena, "%s", figure.name);
    plot.figure.title =
        arena_format(&plot.arena, "%s%s", page->simulated ? "SIMULATED: " : "", figure.title);
    plot.figure.unit = arena_format(&plot.arena, "%s", figure.unit);
    plot.figure.height = figure.height ? figure.height : PLOT_HEIGHT;
    plot.script = page_open_file(page, figure.name, "gp");
    fputs(PREAMBLE, plot.script);
    plot.numbers = page_open_file(page, phrase("%s-data", figure.name).text, "csv");
    fprintf(plot.numbers, "%s,unit,vintage,source,simulated\n", figure.columns);
    return plot;
}

void plot_label(Plot *plot, const char *text)
{
    csv_print_text(text, plot->numbers);
    plot->fields++;
}

void plot_values(Plot *plot, const double *values, int count)
{
    int columns = 1;
    for (const char *c = plot->figure.columns; *c; c++)
        columns += *c == ',';
    for (int i = 0; plot->fields + i < columns; i++)
        csv_print_number(i < count ? values[i] : NAN, plot->numbers);
    csv_print_text(plot->figure.unit, plot->numbers);
    csv_print_text(plot->page->vintage.text, plot->numbers);
    csv_print_text(plot->page->source.text, plot->numbers);
    fprintf(plot->numbers, "%d\n", plot->page->simulated);
    plot->fields = 0;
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

static void set_svg(Plot *plot, const char *suffix, int width)
{
    const int height = plot_lay_out(plot, width);
    fprintf(plot->script,
            "set terminal svg size %d,%d dynamic noenhanced font 'Helvetica,13' "
            "background 'white'\nset output '%s%s.svg'\n",
            width, height, plot->figure.name, suffix);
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
    if (plot->figure.width == PLOT_WIDE) {
        set_svg(plot, "-narrow", NARROW_PIXELS);
        plot_command(plot, "replot");
    }
    if (!plot->page->without_pdf) {
        const double height = plot_lay_out(plot, width);
        plot_command(plot,
                     "set terminal pdfcairo size %g,%g noenhanced font 'Helvetica,13'\n"
                     "set output %s\nmark = 0.7\nreplot",
                     (double)width / PIXELS_PER_INCH, height / PIXELS_PER_INCH,
                     phrase("%s.pdf", plot->figure.name).text);
    }
    plot_command(plot, "unset output");
}

static void show_image(const Plot *plot, const char *class, const char *suffix)
{
    page_print(plot->page, "<img class=\"%s\" alt=\"%s, %s\" src=\"", class, plot->figure.title,
               plot->figure.unit);
    page_embed(plot->page, phrase("%s%s.svg", plot->figure.name, suffix).text);
    page_print(plot->page, "\">");
}

static void show(const Plot *plot, const char *caption)
{
    Page *page = plot->page;
    const char *name = plot->figure.name;
    const bool wide = plot->figure.width == PLOT_WIDE;
    page_print(page, "<figure id=\"figure-%s\">", name);
    show_image(plot, wide ? "wide" : "half", "");
    if (wide)
        show_image(plot, "narrow", "-narrow");
    page_print(page, "\n<figcaption><span>%s</span>", caption);
    page_link(page, phrase("%s-data", name).text, "csv");
    page_link(page, name, "svg");
    if (!page->without_pdf)
        page_link(page, name, "pdf");
    page_print(page, "</figcaption></figure>\n");
}

void plot_end(Plot *plot, const char *caption)
{
    end_layer(plot);
    draw(plot, plot->figure.width == PLOT_WIDE ? WIDE_PIXELS : HALF_PIXELS);
    page_close_file(plot->page, plot->script);
    page_close_file(plot->page, plot->numbers);
    names_add(&plot->page->scripts, phrase("%s.gp", plot->figure.name).text);
    show(plot, caption);
    names_free(&plot->styles);
    names_free(&plot->legends);
    arena_free(&plot->arena);
}
