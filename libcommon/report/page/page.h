/*
 * A web page under construction, and the folder of figures and tables beside it. The first failure
 * is kept for page_commit, so that the code which lays out a section has nothing to check.
 */
#ifndef RAGGED_REPORT_PAGE_PAGE_H
#define RAGGED_REPORT_PAGE_PAGE_H

#include "io/folder.h"
#include "io/output.h"
#include "report/page/markup.h"

/* Months first .. last, as in io/month.h. */
typedef struct {
    int first, last;
} Span;

typedef struct {
    bool simulated;     /* every figure and table then says so */
    bool without_pdf;   /* set by the caller */
    const Span *shaded; /* for plot_shade; set by the caller */
    int n_shaded;
    Phrase vintage, dateline,
        source; /* for every figure, by the caller: "2020-05", "Vintage 2020-05" */
    Folder folder;
    Output *output;

    /* The page so far. A NUL in it stands for the next of `images`, which are not yet drawn. */
    FILE *html;
    char *text;
    size_t size;
    Names images, scripts;
    size_t held; /* bytes of the CSV files that the page holds itself */

    bool failed;
    Error error;
} Page;

/* For NAME.html, whose files go to NAME-files. Always call page_close. */
bool page_begin(Page *page, const char *path, bool simulated, Error *error);

/* Markup, with the conversions of markup_print: strings are escaped. */
void page_print(Page *page, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* JSON for a script, likewise: strings are quoted. */
void page_json(Page *page, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* So many significant digits of it; null unless it is finite. */
void page_json_number(Page *page, double value, int digits);

/* An element that runs one of our own scripts. */
void page_script_text(Page *page, const char *script);

/*
 * A link to the file NAME.EXTENSION of the folder. The first small CSV files go into the link
 * itself, so that a page that is mailed alone still has the numbers that lead it.
 */
void page_link(Page *page, const char *name, const char *extension);

/* The address of an SVG file that one of the scripts will draw: its content, as data. */
void page_embed(Page *page, const char *file);

/* A new file in the folder. A failure is noted, and the stream then leads nowhere. */
FILE *page_open_file(Page *page, const char *name, const char *extension);
void page_close_file(Page *page, FILE *file);

/* Draws the figures, and puts the page and its folder in place of any earlier ones. */
bool page_commit(Page *page, Error *error);
void page_close(Page *page);

/* Two arguments: the numbers as an array, and their count. */
#define NUMBER_LIST(...) (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double)

#endif
