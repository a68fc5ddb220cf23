/* The change since the vintage before, by cause. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { SERIES_SHOWN = 10 };

static void list_targets(Page *page, const News *news, const Run *lead, bool factors)
{
    const int digits = factors ? 2 : -2;
    const Column columns[] = {
        {"target", factors ? "Factor" : "Series", COLUMN_TEXT, 0},
        {"before", "Before", COLUMN_NUMBER, digits},
        {"after", "After", COLUMN_NUMBER, digits},
        {"release", "New releases", COLUMN_NUMBER, digits},
        {"revision", "Data revisions", COLUMN_NUMBER, digits},
        {"reestimation", "Re-estimation", COLUMN_NUMBER, digits},
        {"remainder", "Remainder", COLUMN_NUMBER, digits},
        {0},
    };
    Grid grid = grid_begin(page, factors ? "news-factors" : "news-nowcasts", columns);
    for (int i = factors ? 0 : news->factors; i < (factors ? news->factors : news->targets.count);
         i++) {
        grid.flagged = factors && !run_reading(lead, news->month, i).converged;
        grid_text(&grid, factors ? phrase("%d", i + 1).text : news->targets.items[i]);
        GRID_NUMBERS(&grid, news->before[i], news->after[i]);
        for (NewsPart part = 0; part < NEWS_PARTS; part++)
            grid_number(&grid, news->part[part][i]);
    }
    grid_end(&grid, factors ? "The four parts sum to the change. Re-estimation is new parameters, "
                              "volatilities and standardisation; the remainder is parameter "
                              "uncertainty and Monte Carlo error. A red row has not converged."
                            : "In each series' transformed units.");
}

/* The largest of factor 1's two data parts, over `count` series or groups. */
static double largest_part(double *const parts[NEWS_DATA_PARTS], int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, fmax(fabs(parts[NEWS_RELEASE][i]), fabs(parts[NEWS_REVISION][i])));
    return largest;
}

static void list_groups(Page *page, const News *news)
{
    static const Column columns[] = {
        {"group", "Group", COLUMN_PROSE, 0},
        {"release", "New releases", COLUMN_NUMBER, 3},
        {"revision", "Data revisions", COLUMN_NUMBER, 3},
        {0},
    };
    const double largest = largest_part(news->by_group, news->groups.count);
    Grid grid = grid_begin(page, "news-groups", columns);
    for (int group = 0; group < news->groups.count; group++) {
        grid.hidden = true;
        for (int i = 0; i < news->series.count; i++)
            grid.hidden &= news->group[i] != group;
        grid_text(&grid, news->groups.items[group]);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            grid_bar(&grid, news->by_group[part][group], largest);
    }
    grid_end(&grid, "By FRED-MD group.");
}

static void list_series(Page *page, const News *news)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},        {"release", "Release", COLUMN_NUMBER, 3},
        {"revision", "Revision", COLUMN_NUMBER, 3},  {"actual", "Actual", COLUMN_NUMBER, -3},
        {"expected", "Expected", COLUMN_NUMBER, -3}, {0},
    };
    const int n = news->series.count;
    double *size = NEW(double, n);
    for (int i = 0; i < n; i++)
        size[i] = fabs(news->by_series[NEWS_RELEASE][i]) + fabs(news->by_series[NEWS_REVISION][i]);
    int *order = rank_by_size(size, n);
    const double largest = largest_part(news->by_series, n);
    Grid grid = grid_begin(page, "news-series", columns);
    for (int rank = 0; rank < n; rank++) {
        const int i = order[rank];
        grid.hidden = rank >= SERIES_SHOWN;
        grid_text(&grid, news->series.items[i]);
        grid_bar(&grid, news->by_series[NEWS_RELEASE][i], largest);
        grid_bar(&grid, news->by_series[NEWS_REVISION][i], largest);
        GRID_NUMBERS(&grid, news->actual[i], news->expected[i]);
    }
    grid_end(&grid, "The series that mattered most, with their newest value and its forecast, "
                    "transformed. All series:");
    free(order);
    free(size);
}

static void explain_absence(Page *page, const Findings *findings)
{
    if (findings->news_failure)
        page_print(page, "<p class=\"warning\">The change could not be split by cause. %s</p>\n",
                   findings->news_failure);
    else if (study_previous(&findings->study, findings->study.lead))
        page_print(page, "<p>The study has no <code>news.h5</code> for this run. <code>make "
                         "vintages</code> writes one.</p>\n");
    else
        page_print(page, "<p>There is no earlier vintage of this panel to compare with.</p>\n");
}

void section_news(Page *page, const Findings *findings)
{
    const News *news = findings->news;
    if (!news) {
        explain_absence(page, findings);
        return;
    }
    int cells[NEWS_DATA_PARTS] = {0};
    for (int i = 0; i < news->series.count; i++)
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            cells[part] += news->cells[part][i];
    page_print(page,
               "<p>Since %s, vintage %s has released %d values and revised %d. This is how they "
               "moved the estimates for %s.</p>\n",
               news->old_vintage, news->new_vintage, cells[NEWS_RELEASE], cells[NEWS_REVISION],
               phrase_month(news->month).text);
    list_targets(page, news, findings->study.lead, true);
    page_print(page, "<h3>What moved factor 1</h3>\n");
    list_groups(page, news);
    list_series(page, news);
    if (news->targets.count > news->factors) {
        page_print(page, "<details><summary>What moved the nowcasts</summary>\n");
        list_targets(page, news, findings->study.lead, false);
        page_print(page, "</details>\n");
    }
}
