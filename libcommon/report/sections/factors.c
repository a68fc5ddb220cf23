/* Each factor of the leading run: its history, its loadings and the variance that it explains. */
#include "panel/fred_groups.h"
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { LOADINGS_SHOWN = 6, ALL_GROUPS = FRED_GROUPS };

static void list_group(Grid *grid, const Findings *findings, const int *group_of, int group)
{
    const int n = findings->study.lead->n_series, k = findings->study.n_factors;
    double *sum = NEW(double, k), total = 0;
    int members = 0;
    for (int i = 0; i < n; i++) {
        if (group != ALL_GROUPS && group_of[i] != group)
            continue;
        members++;
        for (int j = 0; j < k; j++)
            sum[j] += findings->structure.share[i * k + j];
    }
    if (members) {
        grid_text(grid, group == ALL_GROUPS ? "All series" : fred_group_name(group));
        grid_number(grid, members);
        for (int j = 0; j < k; j++) {
            grid_number(grid, sum[j] / members);
            total += sum[j] / members;
        }
        grid_number(grid, total);
    }
    free(sum);
}

static void list_shares(Page *page, const Findings *findings)
{
    const Names *series = &findings->detail.panel->series;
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
    int *group_of = ARENA_NEW(&arena, int, series->count);
    for (int i = 0; i < series->count; i++)
        group_of[i] = fred_group_of(series->items[i]);

    page_print(page, "<h3>Share of variance explained, in per cent</h3>\n");
    Grid grid = grid_begin(page, "variance-shares", columns);
    for (int group = 0; group <= ALL_GROUPS; group++)
        list_group(&grid, findings, group_of, group);
    grid_end(&grid, "Averages over each group's series, and over draws. A share is the covariance "
                    "of the factor's term with the series, over the series' variance, so one can "
                    "be negative. The rest, up to 100, is the series' own noise.");
    arena_free(&arena);
}

static void list_loadings(Page *page, const Findings *findings, int factor)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"group", "Group", COLUMN_PROSE, 0},
        {"loading", "Loading", COLUMN_NUMBER, 2},
        {.key = "q16"},
        {.key = "q84"},
        {.key = "variance_share"},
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
        const char *series = findings->detail.panel->series.items[order[rank]];
        const int i = order[rank] * k + factor;
        grid.hidden = rank >= LOADINGS_SHOWN;
        grid_text(&grid, series);
        grid_text(&grid, fred_group_name(fred_group_of(series)));
        grid_bar(&grid, structure->loading[i].mean, fabs(mean[order[0]]));
        GRID_NUMBERS(&grid, structure->loading[i].low, structure->loading[i].high,
                     structure->share[i]);
    }
    grid_end(&grid, "The largest loadings. All, with bands:");
    free(order);
    free(mean);
}

static void describe(Page *page, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    page_print(page, "<h3>Factor %d", factor + 1);
    if (run->anchors.count)
        page_print(page, ", %s %s",
                   run->adrift[factor] ? "which has left its anchor" : "anchored on",
                   run->anchors.items[factor]);
    page_print(page, "</h3>\n");
    if (run->adrift[factor] && findings->structure.draws)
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
    page_print(page, "<p>The whole sample, %s to %s, as vintage %s sees it.%s</p>\n",
               phrase_month(run_month_at(run, 0)).text, phrase_month(run->month).text,
               month_text(run->vintage).text,
               findings->structure.draws ? ""
                                         : " Loadings and shares of variance are left out: the "
                                           "run has no posterior.h5 with draws of loadings.");
    if (findings->structure.draws)
        list_shares(page, findings);
    for (int j = 0; j < run->n_factors; j++)
        describe(page, findings, j);
    if (findings->detail.h_mean) {
        page_print(page,
                   "<h3>Volatilities</h3>\n<p>The standard deviation of each factor's monthly "
                   "shock, on a log scale. The band is one posterior standard deviation of "
                   "its logarithm either way.</p>\n<div class=\"pair\">\n");
        for (int j = 0; j < run->n_factors; j++)
            draw_volatility(page, findings, j);
        page_print(page, "</div>\n");
    }
    list_history(page, findings);
}
