/* The change since the vintage before, by cause. */
#include "panel/tcode.h"
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { SERIES_SHOWN = 10 };

static void list_targets(Page *page, const Findings *findings, bool factors)
{
    const News *news = findings->news;
    const Run *lead = findings->study.lead;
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
        grid.flagged =
            factors && !run_factor(lead, run_period_of_month(lead, news->month), i).converged;
        grid_described(&grid, factors ? phrase("%d", i + 1).text : news->targets.items[i],
                       factors ? "" : series_description(findings, news->targets.items[i]));
        GRID_NUMBERS(&grid, news->before[i], news->after[i]);
        for (NewsPart part = 0; part < NEWS_PARTS; part++)
            grid_number(&grid, news->part[part][i]);
    }
    grid_end(&grid, factors ? "The four parts sum to the change. Re-estimation is new parameters, "
                              "volatilities and standardisation; the remainder is parameter "
                              "uncertainty and Monte Carlo error. A red row has not converged."
                            : "In each series' transformed units.");
}

/* One target's two data parts, over `count` series or groups. */
typedef struct {
    double *part[NEWS_DATA_PARTS];
    double largest;
} Causes;

static Causes select_causes(double *const parts[NEWS_DATA_PARTS], int count, int target,
                            double scale, Arena *arena)
{
    Causes causes = {0};
    for (int part = 0; part < NEWS_DATA_PARTS; part++) {
        causes.part[part] = ARENA_NEW(arena, double, count);
        for (int i = 0; i < count; i++) {
            causes.part[part][i] = scale * parts[part][target * count + i];
            causes.largest = fmax(causes.largest, fabs(causes.part[part][i]));
        }
    }
    return causes;
}

static void list_groups(Page *page, const char *name, const News *news, Causes causes, bool shown)
{
    const Column columns[] = {
        {"group", shown ? "Group" : NULL, COLUMN_PROSE, 0},
        {"release", shown ? "New releases" : NULL, COLUMN_NUMBER, 3},
        {"revision", shown ? "Data revisions" : NULL, COLUMN_NUMBER, 3},
        {0},
    };
    Grid grid = grid_begin(page, name, columns);
    for (int group = 0; group < news->groups.count; group++) {
        grid.hidden = true;
        for (int i = 0; i < news->series.count; i++)
            grid.hidden &= news->group[i] != group;
        grid_text(&grid, news->groups.items[group]);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            grid_bar(&grid, causes.part[part][group], causes.largest);
    }
    grid_end(&grid, "By group:");
}

/* A transformed value, without its logarithm. */
static Phrase in_units(const Panel *panel, const char *name, double value)
{
    const int series = panel_find_series(panel, name);
    if (series < 0 || isnan(value))
        return phrase_number(value, -3);
    if (panel->tcode[series] == TCODE_LOG)
        return phrase_number(exp(value / panel->multiplier[series]), -4);
    const Units units = units_of(panel, series);
    return phrase("%s%s", phrase_number(units_show(units, value), units.digits).text, units.sign);
}

static void list_series(Page *page, const char *name, const Findings *findings, const News *news,
                        Causes causes)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"release", "Release", COLUMN_NUMBER, 3},
        {"revision", "Revision", COLUMN_NUMBER, 3},
        {NULL, "Actual", COLUMN_NUMBER, 0},
        {NULL, "Expected", COLUMN_NUMBER, 0},
        {.key = "actual"},
        {.key = "expected"},
        {.key = "description"},
        {0},
    };
    const int n = news->series.count;
    double *size = NEW(double, n);
    for (int i = 0; i < n; i++)
        size[i] = fabs(causes.part[NEWS_RELEASE][i]) + fabs(causes.part[NEWS_REVISION][i]);
    int *order = rank_by_size(size, n);
    Grid grid = grid_begin(page, name, columns);
    for (int rank = 0; rank < n; rank++) {
        const int i = order[rank];
        const char *series = news->series.items[i];
        grid.hidden = rank >= SERIES_SHOWN;
        grid_described(&grid, series, series_description(findings, series));
        grid_bar(&grid, causes.part[NEWS_RELEASE][i], causes.largest);
        grid_bar(&grid, causes.part[NEWS_REVISION][i], causes.largest);
        grid_text(&grid, in_units(findings->detail.panel, series, news->actual[i]).text);
        grid_text(&grid, in_units(findings->detail.panel, series, news->expected[i]).text);
        GRID_NUMBERS(&grid, news->actual[i], news->expected[i]);
        grid_text(&grid, series_description(findings, series));
    }
    grid_end(&grid, "The series that mattered most, with their newest value and its forecast: the "
                    "level, the change, growth in per cent or its change in percentage points "
                    "(pp), as each is modelled. All series:");
    free(order);
    free(size);
}

void list_causes(Page *page, const Findings *findings, const News *news, int target, double scale,
                 const char *prefix)
{
    Arena arena = {0};
    list_groups(page, phrase("%s-groups", prefix).text, news,
                select_causes(news->by_group, news->groups.count, target, scale, &arena),
                series_are_grouped(findings->detail.panel));
    list_series(page, phrase("%s-series", prefix).text, findings, news,
                select_causes(news->by_series, news->series.count, target, scale, &arena));
    arena_free(&arena);
}

static void explain_absence(Page *page, const Findings *findings)
{
    if (findings->news_failure)
        page_print(page, "<p class=\"warning\">The change could not be split by cause. %s</p>\n",
                   findings->news_failure);
    else
        page_print(page, "<p>The study has no <code>news.h5</code> for this run. <code>make "
                         "vintages</code> writes one.</p>\n");
}

bool has_news(const Findings *findings)
{
    return findings->news || findings->news_failure || has_revisions(findings);
}

void section_news(Page *page, const Findings *findings)
{
    const News *news = findings->news;
    if (!news) {
        explain_absence(page, findings);
        return;
    }
    const Run *lead = findings->study.lead;
    int cells[NEWS_DATA_PARTS] = {0};
    for (int i = 0; i < news->series.count; i++)
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            cells[part] += news->cells[part][i];
    page_print(page,
               "<p>Since %s, vintage %s has released %d values and revised %d. This is how they "
               "moved the estimates for %s.</p>\n",
               news->old_vintage, news->new_vintage, cells[NEWS_RELEASE], cells[NEWS_REVISION],
               run_date_in_words(lead, run_period_of_month(lead, news->month)).text);
    list_targets(page, findings, true);
    page_print(page, "<h3>What moved factor 1</h3>\n");
    list_causes(page, findings, news, 0, 1, "news");
    if (news->targets.count > news->factors) {
        page_print(page, "<details><summary>What moved the nowcasts</summary>\n");
        list_targets(page, findings, false);
        page_print(page, "</details>\n");
    }
}
