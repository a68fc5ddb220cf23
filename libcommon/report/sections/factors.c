/* Each factor of the leading run: its history, its loadings and the variance that it explains. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { LOADINGS_SHOWN = 6, FEW_SERIES = 24 };

/* The series that a row of shares averages over: one, those of a group, or all. */
typedef struct {
    int series, group; /* -1 for any */
} Members;

/* An aggregated series has no values on the factors' calendar, and so no shares. */
static void list_members(Grid *grid, const Findings *findings, const char *name, Members members)
{
    const Panel *panel = findings->detail.panel;
    const int k = findings->study.n_factors;
    double *sum = NEW(double, k), total = 0;
    int count = 0;
    for (int i = 0; i < panel->n_series; i++) {
        if (panel_is_aggregated(panel, i) || (members.series >= 0 && i != members.series) ||
            (members.group >= 0 && panel->group[i] != members.group))
            continue;
        count++;
        for (int j = 0; j < k; j++)
            sum[j] += findings->structure.share[i * k + j];
    }
    if (count) {
        grid->hidden = members.group >= 0 && !series_are_grouped(panel);
        grid_described(grid, name,
                       members.series >= 0 ? panel_description(panel, members.series) : "");
        grid_number(grid, count);
        for (int j = 0; j < k; j++) {
            grid_number(grid, sum[j] / count);
            total += sum[j] / count;
        }
        grid_number(grid, total);
    }
    free(sum);
}

static void list_shares(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const int k = findings->study.n_factors;
    Arena arena = {0};
    Column *columns = ARENA_NEW(&arena, Column, k + 4);
    Phrase *keys = ARENA_NEW(&arena, Phrase, k), *headings = ARENA_NEW(&arena, Phrase, k);
    columns[0] = (Column){"group", "Group", COLUMN_PROSE, 0};
    columns[1] = (Column){"series", "Series", COLUMN_NUMBER, 0};
    for (int j = 0; j < k; j++) {
        keys[j] = phrase("factor_%d", j + 1);
        headings[j] = phrase("F%d", j + 1);
        columns[2 + j] = (Column){keys[j].text, headings[j].text, COLUMN_SHARE, 0};
    }
    columns[2 + k] = (Column){"all_factors", "All", COLUMN_SHARE, 0};

    page_print(page, "<h3>Share of variance explained, in per cent</h3>\n");
    Grid grid = grid_begin(page, "variance-shares", columns);
    for (int group = 0; group < panel->groups.count; group++)
        list_members(&grid, findings, panel->groups.items[group], (Members){-1, group});
    list_members(&grid, findings, "All series", (Members){-1, -1});
    grid_end(&grid, "Averages over series, and over draws. A share is the covariance "
                    "of the factor's term with the series, over the series' variance, so one can "
                    "be negative. The rest, up to 100, is the series' own noise.");

    columns[0] = (Column){"series", "Series", COLUMN_PROSE, 0};
    columns[1] = (Column){NULL, GRID_NOWHERE, COLUMN_NUMBER, 0};
    page_print(page, panel->n_series <= FEW_SERIES ? "<details open>" : "<details>");
    page_print(page, "<summary>By series</summary>\n");
    grid = grid_begin(page, "variance-shares-by-series", columns);
    for (int i = 0; i < panel->n_series; i++)
        list_members(&grid, findings, panel->series.items[i], (Members){i, -1});
    grid_end(&grid, "");
    page_print(page, "</details>\n");
    arena_free(&arena);
}

static void list_loadings(Page *page, const Findings *findings, int factor)
{
    const Panel *panel = findings->detail.panel;
    static const Column columns[] = {
        {"series", "Series", COLUMN_PROSE, 0},
        {.key = "group"},
        {"loading", "Loading", COLUMN_NUMBER, 2},
        {.key = "q16"},
        {.key = "q84"},
        {.key = "variance_share"},
        {.key = "description"},
        {0},
    };
    const Structure *structure = &findings->structure;
    const int n = findings->study.lead->n_series, k = findings->study.n_factors;
    double *mean = NEW(double, n);
    for (int i = 0; i < n; i++)
        mean[i] = structure->loading[i * k + factor].mean;
    int *order = rank_by_size(mean, n);
    const Phrase name = phrase("loadings-%d", factor + 1);
    Grid grid = grid_begin(page, name.text, columns);
    for (int rank = 0; rank < n; rank++) {
        const int series = order[rank], i = series * k + factor;
        grid.hidden = rank >= LOADINGS_SHOWN || mean[series] == 0;
        grid_described(&grid, panel->series.items[series], panel_description(panel, series));
        grid_text(&grid, panel_group(panel, series));
        grid_bar(&grid, structure->loading[i].mean, fabs(mean[order[0]]));
        GRID_NUMBERS(&grid, structure->loading[i].low, structure->loading[i].high,
                     panel_is_aggregated(panel, series) ? NAN : structure->share[i]);
        grid_text(&grid, panel_description(panel, series));
    }
    grid_end(&grid, "The largest loadings. All, with bands:");
    free(order);
    free(mean);
}

static void describe(Page *page, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    page_print(page, "<h3>Factor %d", factor + 1);
    if (run->method.anchors.count) {
        page_print(page, ", %s ",
                   run->modes.adrift[factor] ? "which has left its anchor" : "anchored on");
        print_series(page, findings, run->method.anchors.items[factor]);
    }
    page_print(page, "</h3>\n");
    if (run->modes.adrift[factor] && findings->structure.draws)
        page_print(page,
                   "<p>It explains little of its anchor, so nothing fixes its sign. Here, "
                   "unlike in the rest of the report, each draw is turned so that the largest "
                   "loading is positive. The red marks judge the draws as they were.</p>\n");
    page_print(page, "<div class=\"pair\">\n");
    draw_history(page, findings, factor);
    page_print(page, "<div>\n");
    if (findings->structure.draws)
        list_loadings(page, findings, factor);
    page_print(page, "</div></div>\n");
}

void section_factors(Page *page, const Findings *findings)
{
    const Run *run = findings->study.lead;
    page_print(page, "<p>The whole sample, %s to %s, as the latest data show it.%s</p>\n",
               run_date_in_words(run, run->first).text, run_date_in_words(run, run->period).text,
               findings->structure.draws ? ""
                                         : " Loadings and shares of variance are left out: the "
                                           "run has no posterior.h5 with draws of loadings.");
    if (findings->structure.draws)
        list_shares(page, findings);
    for (int j = 0; j < run->n_factors; j++)
        describe(page, findings, j);
    if (findings->detail.volatility.estimate.mean) {
        page_print(page,
                   "<h3>Volatilities</h3>\n<p>The standard deviation of each factor's "
                   "shock, on a log scale%s. The band is one posterior standard deviation of "
                   "its logarithm either way.</p>\n<div class=\"pair\">\n",
                   findings->detail.fat_tails ? ", without what fat tails add at single dates"
                                              : "");
        for (int j = 0; j < run->n_factors; j++)
            draw_volatility(page, findings, j);
        page_print(page, "</div>\n");
    }
    list_history(page, findings);
}
