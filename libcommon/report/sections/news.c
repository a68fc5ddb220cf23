/* The change in the factors since the vintage before, by cause; and in every nowcast. */
#include "report/sections/sections.h"

#include <string.h>

/* The news names a series, and maybe after a space its period. */
static int series_of_entry(const Panel *panel, const char *entry)
{
    const char *space = strrchr(entry, ' ');
    const int series = names_find(&panel->series, entry);
    if (series >= 0 || !space)
        return series;
    Arena arena = {0};
    const int found =
        names_find(&panel->series, arena_format(&arena, "%.*s", (int)(space - entry), entry));
    arena_free(&arena);
    return found;
}

static Units units_of_entry(const Findings *findings, int entry)
{
    const Panel *panel = findings->detail.panel;
    if (entry < findings->news->factors)
        return FACTOR_UNITS;
    const int series = series_of_entry(panel, findings->news->targets.items[entry]);
    return series < 0 ? (Units){0, "transformed units", "", -3, 1} : units_of(panel, series);
}

/* The page has the units of the headlines. The file has the news' own, and those as quoted_*. */
static void list_entries(Page *page, const Findings *findings, bool factors)
{
    const News *news = findings->news;
    const Run *lead = findings->study.lead;
    const Column columns[] = {
        {"target", factors ? "Factor" : "Series", COLUMN_TEXT, 0},
        {.key = "before"},
        {.key = "after"},
        {.key = "release"},
        {.key = "revision"},
        {.key = "reestimation"},
        {.key = "remainder"},
        {NULL, "Now", COLUMN_NUMBER, 0},
        {NULL, "Change", COLUMN_NUMBER, 0},
        {NULL, "New releases", COLUMN_NUMBER, 0},
        {NULL, "Data revisions", COLUMN_NUMBER, 0},
        {NULL, "Re-estimation", COLUMN_NUMBER, 0},
        {NULL, "Remainder", COLUMN_NUMBER, 0},
        {factors ? NULL : "quoted_after", GRID_NOWHERE, COLUMN_NUMBER, 0},
        {factors ? NULL : "quoted_change", GRID_NOWHERE, COLUMN_NUMBER, 0},
        {factors ? NULL : "quoted_unit", factors ? GRID_NOWHERE : "Unit", COLUMN_PROSE, 0},
        {0},
    };
    Grid grid = grid_begin(page, factors ? "news-factors" : "news-nowcasts", columns);
    for (int i = factors ? 0 : news->factors; i < (factors ? news->factors : news->targets.count);
         i++) {
        const Units units = units_of_entry(findings, i);
        const NowcastMove exact = move_of_entry(news, i, units);
        const NowcastMove move = move_rounded(&exact, exact.digits);
        grid.flagged =
            factors && !run_factor(lead, run_period_of_month(lead, news->month), i).converged;
        grid_described(&grid, factors ? phrase("%d", i + 1).text : news->targets.items[i],
                       factors ? "" : series_description(findings, news->targets.items[i]));
        GRID_NUMBERS(&grid, news->before[i], news->after[i]);
        for (NewsPart part = 0; part < NEWS_PARTS; part++)
            grid_number(&grid, news->part[part][i]);
        grid_text(&grid, phrase_number(units_show(units, news->after[i]), move.digits).text);
        grid_text(&grid, phrase_signed(move.change, move.digits).text);
        for (NewsPart part = 0; part < NEWS_PARTS; part++)
            grid_text(&grid, phrase_signed(move.part[part], move.digits).text);
        GRID_NUMBERS(&grid, units_show(units, news->after[i]), exact.change);
        grid_text(&grid, units.words);
    }
    grid_end(&grid, factors
                        ? "The four parts sum to the change. Re-estimation is new parameters, "
                          "volatilities and standardisation. A red row has not converged."
                        : "The four parts sum to the change. With the parts in transformed units:");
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
    Units units = FACTOR_UNITS;
    (void)snprintf(units.words, sizeof units.words, "%.*s", (int)sizeof units.words - 1,
                   factor_unit(findings, 0).text);
    show_moved(page, findings, news, &findings->factor_causes, units, "news");
    int cells[NEWS_DATA_PARTS] = {0};
    for (int i = 0; i < news->series.count; i++)
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            cells[part] += news->cells[part][i];
    page_print(page,
               "<details><summary>The latest change in every factor and nowcast</summary>\n"
               "<p>Since %s, vintage %s has released %d values and revised %d.</p>\n",
               news->old_vintage, news->new_vintage, cells[NEWS_RELEASE], cells[NEWS_REVISION]);
    list_entries(page, findings, true);
    if (news->targets.count > news->factors)
        list_entries(page, findings, false);
    page_print(page, "</details>\n");
}
