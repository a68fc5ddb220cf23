/*
 * A figure: a gnuplot script that holds its own data and draws NAME.svg and NAME.pdf, its numbers
 * as NAME-data.csv, and its place in the page. A wide figure is also drawn for a narrow screen.
 * Each of these files carries the figure's unit, and the page's vintage and source.
 */
#ifndef RAGGED_REPORT_PAGE_PLOT_H
#define RAGGED_REPORT_PAGE_PLOT_H

#include "base/memory.h"
#include "report/page/page.h"

/* As gnuplot takes them. The first two are the paper's, for all series and the balanced panel. */
#define PLOT_INK "'#1b1f24'"
#define PLOT_BLUE "'#1f6fc5'"
#define PLOT_RED "'#d1242f'"
#define PLOT_AMBER "'#e08a00'"
#define PLOT_GREY "'#aab2bb'"

/* For a layer of x, y: the mark of an estimate that has not converged. */
#define PLOT_UNCONVERGED "with points pt 6 ps 1.2*mark lw 1.3 lc rgb " PLOT_RED
#define PLOT_UNCONVERGED_SMALL "with points pt 7 ps 0.25*mark lc rgb " PLOT_RED

typedef enum { PLOT_HALF, PLOT_WIDE } PlotWidth;

enum { PLOT_HEIGHT = 180 }; /* pixels between the axes */

typedef struct {
    const char *name, *title;
    const char *unit;    /* in words, as "per cent a year" */
    const char *columns; /* the header of its numbers, as "period,mean,q16,q84" */
    PlotWidth width;
    int height; /* between the axes; 0 for PLOT_HEIGHT */
} Figure;

typedef struct {
    Page *page;
    Figure figure;      /* its texts are in the arena */
    double first, last; /* of a month axis; otherwise 0 */
    bool by_quarter;    /* set it to label that axis with quarters, not months */
    bool tall_labels;   /* set it if the horizontal axis has a second line of labels */
    bool long_key;      /* set it if a wide figure's legends may be too many for one line */
    Phrase note; /* set it for a sentence at the foot, which the figure must not be read without */
    bool shaded;
    FILE *script, *numbers;
    int fields;            /* that the open line of numbers has */
    Names styles, legends; /* of the layers that have rows */
    char *style, *legend;  /* of the layer being filled */
    int rows;              /* in it */
    Arena arena;
} Plot;

Plot plot_begin(Page *page, Figure figure);

/* A line of the script, with the conversions of markup_print: strings are quoted. */
void plot_command(Plot *plot, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Makes x a month as in io/month.h. */
void plot_month_axis(Plot *plot, double first, double last);

/* Shades the page's spans on that axis. */
void plot_shade(Plot *plot);

/*
 * Starts a layer, drawn in a `style` such as "with lines", after all commands. `legend` may be
 * NULL. A layer that gets no rows is left out, with its legend.
 */
void plot_layer(Plot *plot, const char *style, const char *legend);
void plot_row(Plot *plot, const double *values, int count);

/* Interrupts the layer's line. */
void plot_break(Plot *plot);

#define PLOT_ROW(plot, ...) plot_row(plot, NUMBER_LIST(__VA_ARGS__))

/* A line of the figure's numbers: any labels, and then values. Columns left over stay empty. */
void plot_label(Plot *plot, const char *text);
void plot_values(Plot *plot, const double *values, int count);

#define PLOT_VALUES(plot, ...) plot_values(plot, NUMBER_LIST(__VA_ARGS__))

void plot_end(Plot *plot, const char *caption);

#endif
