/* The gaps in the leading run's panel, and the changes to the list of series. */
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RECENT_MONTHS = 12, ROW_PIXELS = 15, FRAME_PIXELS = 95, LONGEST_LABEL = 24 };

/* Consecutive missing months of one series, as rows of the panel. */
typedef struct {
    int series, first, last;
    Gap kind;
} Stretch;

typedef struct {
    Stretch *items;
    int count;
} Stretches;

/* Within the rows `from` to `to`, by series. */
static Stretches find_stretches(const Pattern *pattern, int from, int to)
{
    Stretches found = {.items = NEW(Stretch, pattern->n_cells)};
    for (int cell = 0; cell < pattern->n_cells; cell++) {
        const int t = pattern->cell_time[cell], series = pattern->cell_series[cell];
        if (t < from || t > to)
            continue;
        Stretch *open = found.count ? &found.items[found.count - 1] : NULL;
        if (open && open->series == series && open->last == t - 1)
            open->last = t;
        else
            found.items[found.count++] = (Stretch){series, t, t, pattern->cell_gap[cell]};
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

static void label_rows(Plot *plot, const Stretches *gaps, const Panel *panel)
{
    int rows = 0;
    double longest = 0;
    for (int i = 0; i < gaps->count; i++)
        if (starts_series(gaps, i)) {
            const char *name = panel->series.items[gaps->items[i].series];
            plot_command(plot, "set label %s at graph -0.015, first %d right font ',10'", name,
                         ++rows);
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
    static const char *const LEGENDS[] = {"not begun", "hole", "not yet out"};
    const Run *run = findings->study.lead;
    const int to = run->summary->latest;
    Stretches gaps = find_stretches(findings->detail.pattern, from, to);
    if (gaps.count) {
        Plot plot = plot_begin(page, name, title, PLOT_HALF,
                               FRAME_PIXELS + ROW_PIXELS * count_series(&gaps));
        plot_month_axis(&plot, run_month_at(run, from), run->month);
        label_rows(&plot, &gaps, findings->detail.panel);
        /* A single month stays visible on an axis of decades. */
        const double least = 0.003 * (to - from);
        for (Gap kind = GAP_LEADING; kind <= GAP_EDGE; kind++) {
            plot_layer(&plot, phrase("with boxxyerror lc rgb %s", COLOURS[kind]).text,
                       LEGENDS[kind]);
            for (int i = 0, row = 0; i < gaps.count; i++) {
                const Stretch *gap = &gaps.items[i];
                row += starts_series(&gaps, i);
                if (gap->kind == kind)
                    PLOT_ROW(&plot, run_month_at(run, 0) + 0.5 * (gap->first + gap->last), row,
                             fmax(least, 0.5 * (gap->last - gap->first + 1)), 0.36);
            }
        }
        plot_end(&plot, "");
    }
    free(gaps.items);
}

static void list_gaps(Page *page, const Findings *findings, const Stretches *gaps)
{
    static const Column columns[] = {
        {.key = "series"}, {.key = "from"}, {.key = "to"}, {.key = "gap"}, {0}};
    const Run *run = findings->study.lead;
    Grid grid = grid_begin(page, "gaps", columns);
    for (const Stretch *gap = gaps->items; gap < gaps->items + gaps->count; gap++) {
        grid_text(&grid, findings->detail.panel->series.items[gap->series]);
        grid_text(&grid, month_text(run_month_at(run, gap->first)).text);
        grid_text(&grid, month_text(run_month_at(run, gap->last)).text);
        grid_text(&grid, pattern_gap_name(gap->kind));
    }
    grid_end(&grid, "Every gap:");
}

static void show_gaps(Page *page, const Findings *findings)
{
    const Run *run = findings->study.lead;
    const int latest = run->summary->latest;
    Stretches gaps = find_stretches(findings->detail.pattern, 0, latest);
    page_print(page,
               "<h3>What is missing</h3>\n<p>In vintage %s, %d of the %s panel's %d series have "
               "gaps.</p>\n",
               month_text(run->vintage).text, count_series(&gaps), PANEL_NAMES[run->panel],
               run->n_series);
    if (gaps.count) {
        page_print(page, "<div class=\"pair\">\n");
        draw_gaps(page, findings, 0, "missing", "Missing values, whole sample");
        if (latest >= RECENT_MONTHS)
            draw_gaps(page, findings, latest + 1 - RECENT_MONTHS, "missing-recent",
                      "Missing values, last 12 months");
        page_print(page, "</div>\n");
        list_gaps(page, findings, &gaps);
    }
    free(gaps.items);
}

static void list_changes(Page *page, const Changes *changes)
{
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
        grid_text(&grid, month_text(change->vintage).text);
        grid_text(&grid, change->series);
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
        list_changes(page, &findings->changes);
    else
        page_print(page, "<p>None: every vintage has the same series and codes.</p>\n");
}
