/* The gaps in the leading run's panel, and the changes to the list of series. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RECENT_PERIODS = 12, MOST_ROWS = 40, ROW_PIXELS = 15, LONGEST_LABEL = 24 };

static const char *const GAP_WORDS[] = {"not begun", "hole", "not yet out"};

/* Consecutive missing values of one series, as rows of the panel. */
typedef struct {
    int series, first, last;
    Gap kind;
    bool published; /* only their change is missing, since an earlier value is */
} Stretch;

typedef struct {
    Stretch *items;
    int count;
} Stretches;

/* Among the series' published values: one whose change is unknown still ends a hole. */
static Gap kind_of(const Panel *panel, int series, int t)
{
    int before = t, after = t;
    while (before >= 0 && !panel_is_published(panel, before, series))
        before--;
    while (after < panel->n_time && !panel_is_published(panel, after, series))
        after++;
    return after == panel->n_time ? GAP_EDGE : before < 0 ? GAP_LEADING : GAP_INTERIOR;
}

/*
 * Within the rows `from` to `to`, by series: all that the model lacks, or only what was not
 * published. An aggregated series has no values there to lack.
 */
static Stretches find_stretches(const Detail *detail, int from, int to, bool all)
{
    const Pattern *pattern = detail->pattern;
    Stretches found = {.items = NEW(Stretch, pattern->n_cells)};
    for (int cell = 0; cell < pattern->n_cells; cell++) {
        const int t = pattern->cell_time[cell], series = pattern->cell_series[cell];
        const bool published = panel_is_published(detail->panel, t, series);
        if (t < from || t > to || panel_is_aggregated(detail->panel, series) || (published && !all))
            continue;
        Stretch *open = found.count ? &found.items[found.count - 1] : NULL;
        if (open && open->series == series && open->last == t - 1 && open->published == published)
            open->last = t;
        else
            found.items[found.count++] = (Stretch){
                series, t, t,
                all ? (Gap)pattern->cell_gap[cell] : kind_of(detail->panel, series, t), published};
    }
    return found;
}

static bool starts_series(const Stretches *gaps, int i)
{
    return i == 0 || gaps->items[i].series != gaps->items[i - 1].series;
}

static int count_series(const Stretches *gaps)
{
    int count = 0;
    for (int i = 0; i < gaps->count; i++)
        count += starts_series(gaps, i);
    return count;
}

/* Keeps the series that lack the most values, as many as a figure has rows for. */
static void keep_longest(Stretches *gaps, int n_series)
{
    double *missing = NEW(double, n_series);
    for (const Stretch *gap = gaps->items; gap < gaps->items + gaps->count; gap++)
        missing[gap->series] += gap->last - gap->first + 1;
    int *order = rank_by_size(missing, n_series), kept = 0;
    for (int rank = MOST_ROWS; rank < n_series; rank++)
        missing[order[rank]] = 0;
    for (int i = 0; i < gaps->count; i++)
        if (missing[gaps->items[i].series] > 0)
            gaps->items[kept++] = gaps->items[i];
    gaps->count = kept;
    free(order);
    free(missing);
}

static void label_rows(Plot *plot, const Stretches *gaps, const Panel *panel)
{
    int rows = 0;
    double longest = 0;
    for (int i = 0; i < gaps->count; i++)
        if (starts_series(gaps, i)) {
            const char *name = panel->series.items[gaps->items[i].series];
            plot_command(plot, "set label %s at graph -0.015, first %d right font ',10'",
                         phrase_short(name, LONGEST_LABEL).text, ++rows);
            longest = fmax(longest, (double)strlen(name));
        }
    plot_command(plot,
                 "set yrange [%g:0.3]\nset ytics 1 scale 0 format ''\nset lmargin %g\nset style "
                 "fill solid 1",
                 rows + 0.7, 2 + 0.85 * fmin(longest, LONGEST_LABEL));
}

static void draw_gaps(Page *page, const Findings *findings, int from, const char *name,
                      const char *title)
{
    static const char *const COLOURS[] = {PLOT_GREY, PLOT_AMBER, PLOT_BLUE};
    const Run *run = findings->study.lead;
    const int to = run->summary->latest;
    Stretches gaps = find_stretches(&findings->detail, from, to, false);
    const int all = count_series(&gaps);
    keep_longest(&gaps, run->n_series);
    if (gaps.count) {
        Plot plot = plot_begin(
            page,
            (Figure){name, title, phrase("%ss without a published value", run->unit).text,
                     "series,from,to,gap", PLOT_HALF, ROW_PIXELS * (count_series(&gaps) + 1)});
        const double start = run_position(run, run_period_at(run, from));
        const double width = (run_position(run, run->period) - start) / fmax(1, to - from);
        plot_month_axis(&plot, start - 0.5 * (width - 1),
                        start + width * (to - from) + 0.5 * (width - 1));
        plot.by_quarter = run->frequency == QUARTERLY;
        label_rows(&plot, &gaps, findings->detail.panel);
        /* A single month stays visible on an axis of decades. */
        const double least = 0.003 * (to - from);
        for (Gap kind = GAP_LEADING; kind <= GAP_EDGE; kind++) {
            plot_layer(&plot, phrase("with boxxyerror lc rgb %s", COLOURS[kind]).text,
                       GAP_WORDS[kind]);
            for (int i = 0, row = 0; i < gaps.count; i++) {
                const Stretch *gap = &gaps.items[i];
                row += starts_series(&gaps, i);
                if (gap->kind == kind)
                    PLOT_ROW(&plot, start + width * (0.5 * (gap->first + gap->last) - from), row,
                             width * fmax(least, 0.5 * (gap->last - gap->first + 1)), 0.36);
            }
        }
        for (const Stretch *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
            plot_label(&plot, findings->detail.panel->series.items[gap->series]);
            plot_label(&plot, run_date(run, run_period_at(run, gap->first)).text);
            plot_label(&plot, run_date(run, run_period_at(run, gap->last)).text);
            plot_label(&plot, GAP_WORDS[gap->kind]);
            plot_values(&plot, NULL, 0);
        }
        plot_end(&plot, all > MOST_ROWS
                            ? phrase("The %d of %d series that lack most.", MOST_ROWS, all).text
                            : "");
    }
    free(gaps.items);
}

static void list_gaps(Page *page, const Findings *findings)
{
    enum { MOST_SHOWN = 200 };
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"from", "From", COLUMN_TEXT, 0},
        {"to", "To", COLUMN_TEXT, 0},
        {.key = "gap"},
        {.key = "published"},
        {NULL, "Kind", COLUMN_PROSE, 0},
        {0},
    };
    const Run *run = findings->study.lead;
    const Panel *panel = findings->detail.panel;
    page_print(page, "<details><summary>The gaps, series by series</summary>\n");
    const Stretches gaps = find_stretches(&findings->detail, 0, run->summary->latest, true);
    Grid grid = grid_begin(page, "gaps", columns);
    int shown = 0;
    for (const Stretch *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
        grid.hidden = gap->published || shown++ >= MOST_SHOWN;
        grid_described(&grid, panel->series.items[gap->series],
                       panel_description(panel, gap->series));
        grid_text(&grid, run_date(run, run_period_at(run, gap->first)).text);
        grid_text(&grid, run_date(run, run_period_at(run, gap->last)).text);
        grid_text(&grid, pattern_gap_name(gap->kind));
        grid_number(&grid, gap->published);
        grid_text(&grid, GAP_WORDS[kind_of(panel, gap->series, gap->first)]);
    }
    grid_end(&grid, "The model also lacks the change into a value that follows a gap. With those:");
    free(gaps.items);
    page_print(page, "</details>\n");
}

static void show_gaps(Page *page, const Findings *findings)
{
    const Run *run = findings->study.lead;
    const int latest = run->summary->latest;
    Stretches gaps = find_stretches(&findings->detail, 0, latest, false);
    page_print(page, "<p>The panel has %d series, from %s to %s. %s of them %s gaps.</p>\n",
               run->n_series, run_date_in_words(run, run->first).text,
               run_date_in_words(run, run->period).text,
               gaps.count ? phrase("%d", count_series(&gaps)).text : "None",
               count_series(&gaps) > 1 ? "have" : "has");
    if (gaps.count) {
        page_print(page, "<div class=\"pair\">\n");
        draw_gaps(page, findings, 0, "missing", "Missing values, whole sample");
        if (latest >= RECENT_PERIODS)
            draw_gaps(page, findings, latest + 1 - RECENT_PERIODS, "missing-recent",
                      phrase("Missing values, last %d %ss", RECENT_PERIODS, run->unit).text);
        page_print(page, "</div>\n");
        list_gaps(page, findings);
    }
    free(gaps.items);
}

static void list_changes(Page *page, const Findings *findings)
{
    const Changes *changes = &findings->changes;
    static const Column columns[] = {
        {"vintage", "Vintage", COLUMN_TEXT, 0},
        {"series", "Series", COLUMN_TEXT, 0},
        {"change", "Change", COLUMN_TEXT, 0},
        {"note", "Note", COLUMN_TEXT, 0},
        {0},
    };
    Grid grid = grid_begin(page, "series-changes", columns);
    for (const Change *change = changes->items; change < changes->items + changes->count;
         change++) {
        grid_text(&grid, vintage_text(change->vintage).text);
        grid_described(&grid, change->series, series_description(findings, change->series));
        grid_text(&grid, change->kind);
        grid_text(&grid, change->note);
    }
    grid_end(&grid,
             "A new name with much the same history as one that went is taken for a renaming.");
}

void section_data(Page *page, const Findings *findings)
{
    show_gaps(page, findings);
    if (findings->changes.comparisons == 0)
        return;
    page_print(page, "<h3>Series added, dropped or renamed</h3>\n");
    if (findings->changes.count)
        list_changes(page, findings);
    else
        page_print(page, "<p>None: every vintage has the same series and codes.</p>\n");
}
