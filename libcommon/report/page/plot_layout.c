#include "report/page/plot_layout.h"

#include "io/month.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In pixels. */
enum { EDGE = 6, AXIS_LINE = 22, KEY_LINE = 19 };

/* Gnuplot's tags for the lines of text, above any that a figure's own labels get. */
enum { FIRST_TAG = 1000, MOST_LINES = 4 };

typedef struct {
    const char *font, *colour;
    double letter; /* its width in the widest of the usual fonts, and a line's height */
    int line;
} Type;

enum { TITLE, UNIT, SOURCE, N_TEXTS };

static const Type TYPES[N_TEXTS] = {{"Helvetica Bold,15", "#1b1f24", 9.6, 20},
                                    {"Helvetica,13", "#3d454e", 7.2, 17},
                                    {"Helvetica,11", "#6b7580", 6.1, 14}};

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

/* Breaks at spaces where it can, and otherwise between characters. */
static Names wrap(const char *text, int letters)
{
    Names lines = {0};
    while (*text && lines.count < MOST_LINES) {
        int end = 0, space = 0;
        for (int seen = 0; text[end]; end++) {
            space = text[end] == ' ' ? end : space;
            if ((text[end] & 0xC0) != 0x80 && seen++ == letters)
                break;
        }
        end = text[end] && space ? space : end;
        const bool cut = text[end] && lines.count + 1 == MOST_LINES;
        names_take(&lines, memory_format("%.*s%s", end, text, cut ? "…" : ""));
        text += end + strspn(text + end, " ");
    }
    return lines;
}

/* The text's top is so many pixels above the figure's foot. */
static void place_text(Plot *plot, int text, const Names *lines, int top, int height)
{
    const Type *type = &TYPES[text];
    for (int i = 0; i < MOST_LINES; i++) {
        const int tag = FIRST_TAG + text * MOST_LINES + i;
        if (i < lines->count)
            plot_command(plot, "set label %d %s at screen 0.004,%g left font %s textcolor rgb %s",
                         tag, lines->items[i], (top - (i + 0.5) * type->line) / height, type->font,
                         type->colour);
        else
            plot_command(plot, "unset label %d", tag);
    }
}

static int count_legends(const Plot *plot)
{
    int entries = 0;
    for (int i = 0; i < plot->legends.count; i++)
        entries += *plot->legends.items[i] != '\0';
    return entries;
}

/* Gnuplot gives each legend the room of the longest. */
static bool key_is_one_line(const Plot *plot, int width)
{
    enum { SAMPLE = 55 };
    double longest = 0;
    for (int i = 0; i < plot->legends.count; i++)
        longest = fmax(longest, (double)strlen(plot->legends.items[i]));
    return !plot->long_key || count_legends(plot) * (SAMPLE + longest * TYPES[UNIT].letter) < width;
}

/* The height that the legends take under the axes. */
static int key_height(const Plot *plot, int width)
{
    const int entries = count_legends(plot);
    if (key_is_one_line(plot, width))
        return entries ? KEY_LINE + EDGE : 0;
    return width > NARROW_PIXELS ? 0 : entries * KEY_LINE + EDGE;
}

/* `below` and `beside` are where its top goes, as shares of the figure's height. */
static void place_key(Plot *plot, int width, double below, double beside)
{
    if (key_is_one_line(plot, width))
        plot_command(plot,
                     "set rmargin 2.5\nset key at screen 0.5,%g center top vertical maxrows 1 "
                     "width -1",
                     below);
    else if (width > NARROW_PIXELS)
        plot_command(plot,
                     "set rmargin at screen 0.68\nset key at screen 0.69,%g left top horizontal "
                     "maxcols 1",
                     beside);
    else
        plot_command(plot,
                     "set rmargin 2.5\nset key at screen 0.02,%g left top horizontal maxcols 1",
                     below);
}

int plot_lay_out(Plot *plot, int width)
{
    const Page *page = plot->page;
    char *source = memory_format("%s%s%s. Source: %s.%s", plot->note.text,
                                 *plot->note.text ? " " : "", page->dateline.text,
                                 page->source.text, plot->shaded ? " Recessions are shaded." : "");
    char *unit = memory_format("%s", plot->figure.unit);
    *unit = *phrase_capital(unit).text;
    const char *const texts[N_TEXTS] = {plot->figure.title, unit, source};
    Names lines[N_TEXTS];
    int size[N_TEXTS];
    for (int text = 0; text < N_TEXTS; text++) {
        lines[text] = wrap(texts[text], (int)(width / TYPES[text].letter));
        size[text] = lines[text].count * TYPES[text].line;
    }
    const int key = size[SOURCE] + EDGE + key_height(plot, width);
    const int foot = key + EDGE + AXIS_LINE * (1 + plot->tall_labels);
    const int head = foot + plot->figure.height;
    const int height = head + 3 * EDGE + size[UNIT] + size[TITLE];
    const int tops[N_TEXTS] = {height - EDGE, height - EDGE - size[TITLE], size[SOURCE] + EDGE / 2};
    for (int text = 0; text < N_TEXTS; text++) {
        place_text(plot, text, &lines[text], tops[text], height);
        names_free(&lines[text]);
    }
    plot_command(plot, "set bmargin at screen %g\nset tmargin at screen %g", (double)foot / height,
                 (double)head / height);
    place_key(plot, width, (double)key / height, (double)head / height);
    label_months(plot, width);
    free(source);
    free(unit);
    return height;
}
