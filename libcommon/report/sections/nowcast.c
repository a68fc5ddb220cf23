/* The nowcast of the first target, and what moved it. */
#include "panel/tcode.h"
#include "report/sections/sections.h"

#include <math.h>
#include <string.h>

static const char *series_name(const Findings *findings)
{
    return findings->detail.panel->series.items[findings->path.series];
}

Phrase nowcast_subject(const Findings *findings)
{
    enum { SHORT = 40 };
    const char *description = series_description(findings, series_name(findings));
    return phrase_short(
        *description && strlen(description) <= SHORT ? description : series_name(findings), SHORT);
}

/* Of a series that is not known by its growth, such as a rate of unemployment. */
static void print_level(Page *page, const Findings *findings)
{
    const int code = findings->detail.panel->tcode[findings->path.series];
    const Band level = findings->path.headline->level;
    if (code != TCODE_LEVEL && code != TCODE_GROWTH && !isnan(level.mean))
        page_print(page, " That puts its level at <b>%s</b>, with a 68%% band of %s.",
                   phrase_number(level.mean, -4).text,
                   phrase_interval(level.low, level.high, -4).text);
}

bool is_pooled(const TargetNowcast *nowcast)
{
    return !isnan(nowcast->member[MEMBER_BRIDGE]);
}

void card_nowcast(Page *page, const Findings *findings)
{
    const TargetNowcast *now = findings->path.headline;
    const Units units = findings->path.units;
    const int digits = headline_digits(units, now->band);
    begin_card(
        page,
        phrase("Nowcast of %s in %s", phrase_short(series_name(findings), 30).text, now->date.text)
            .text,
        phrase("%s%s", phrase_number(now->band.mean, digits).text, units.sign).text);
    const char *description = series_description(findings, series_name(findings));
    page_print(page, "<p>%s%s %s. The 68%% band is <b>%s</b>, and the 90%% band %s.",
               phrase_short(description, 60).text, *description ? ", in" : "In", units.words,
               phrase_interval(now->band.low, now->band.high, digits).text,
               phrase_interval(now->q05, now->q95, digits).text);
    print_level(page, findings);
    if (is_pooled(now))
        page_print(
            page,
            " It <a href=\"#model\">pools</a> the factor model's %s with a bridge equation's %s.",
            phrase_number(now->member[MEMBER_FACTOR], digits).text,
            phrase_number(now->member[MEMBER_BRIDGE], digits).text);
    if (now->run != findings->study.lead)
        page_print(page, " <b>This is from vintage %s</b>; later ones reach no unpublished %s.",
                   vintage_text(now->run->vintage).text,
                   units_period(findings->detail.panel, findings->path.series));
    page_print(page, "%s</p></div>\n", now->converged ? "" : " It has not converged.");
}

static void card_last_published(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const Units units = findings->path.units;
    const int series = findings->path.series;
    const int t = panel_last_value_row(panel, series);
    if (t < 0)
        return;
    const double value = units_show(units, period_published(panel, series, t));
    const int digits = headline_digits(units, findings->path.headline->band);
    begin_card(page, "Last published",
               phrase("%s%s", phrase_number(value, digits).text, units.sign).text);
    page_print(page, "<p>For %s, in the same units.</p></div>\n",
               period_text(panel, series, t).text);
}

void card_nowcast_change(Page *page, const Findings *findings)
{
    const TargetPath *path = &findings->path;
    const TargetNowcast *now = path->headline;
    if (!path->news) {
        card_last_published(page, findings);
        return;
    }
    card_change(page, &now->move, path->news->old_vintage, "nowcast");
}

/* The newest first. */
static void list_path(Page *page, const TargetPath *path, const char *period)
{
    enum { ROWS_SHOWN = 12 };
    const int digits = path->units.digits;
    const bool pooled = is_pooled(path->headline);
    const Column columns[] = {
        {period, "Period", COLUMN_TEXT, 0},
        {"vintage", "Vintage", COLUMN_TEXT, 0},
        {"mean", "Nowcast", COLUMN_NUMBER, digits},
        GRID_BAND("", digits),
        {.key = "before"},
        {.key = "release"},
        {.key = "revision"},
        {.key = "reestimation"},
        {.key = "remainder"},
        {NULL, "Change", COLUMN_NUMBER, digits},
        {.key = "outcome"},
        {.key = "converged"},
        {.key = "units"},
        {"scored_outcome", "Outcome", COLUMN_NUMBER, digits},
        {"factor_mean", pooled ? "Factor model" : NULL, COLUMN_NUMBER, digits},
        {"bridge_mean", pooled ? "Bridge equation" : NULL, COLUMN_NUMBER, digits},
        {0},
    };
    Grid grid = grid_begin(page, "nowcast-path", columns);
    for (int n = path->count - 1, shown = 0; n >= 0; n--) {
        const TargetNowcast *nowcast = &path->items[n];
        grid.hidden = nowcast > path->headline || shown++ >= ROWS_SHOWN;
        grid.flagged = !nowcast->converged;
        grid_text(&grid, nowcast->date.text);
        grid_text(&grid, vintage_text(nowcast->run->vintage).text);
        grid_number(&grid, nowcast->band.mean);
        grid_band(&grid, nowcast->band.low, nowcast->band.high);
        grid_number(&grid, nowcast->move.before);
        grid_numbers(&grid, nowcast->move.part, NEWS_PARTS);
        grid_text(&grid, phrase_signed(nowcast->move.change, digits).text);
        GRID_NUMBERS(&grid, nowcast->outcome, nowcast->converged);
        grid_text(&grid, path->units.words);
        grid_number(&grid, nowcast->scored);
        grid_numbers(&grid, nowcast->member, MEMBERS);
    }
    grid_end(&grid, phrase("In %s. A red row has not converged. Every vintage, with the parts of "
                           "its change:",
                           path->units.words)
                        .text);
}

static void list_path_by_group(Page *page, const Findings *findings)
{
    const Column columns[] = {{.key = units_period(findings->detail.panel, findings->path.series)},
                              {.key = "vintage"},
                              {.key = "group"},
                              {.key = "release"},
                              {0}};
    const TargetPath *path = &findings->path;
    const Names *groups = &findings->detail.panel->groups;
    Grid grid = grid_begin(page, "nowcast-path-groups", columns);
    for (int n = 0; n < path->count; n++)
        for (int g = 0; path->items[n].by_group && g < groups->count; g++) {
            grid_text(&grid, path->items[n].date.text);
            grid_text(&grid, vintage_text(path->items[n].run->vintage).text);
            grid_text(&grid, groups->items[g]);
            grid_number(&grid, path->items[n].by_group[g]);
        }
    grid_end(&grid, "Every vintage's releases, by group:");
}

bool has_nowcast(const Findings *findings)
{
    return findings->path.headline && study_previous(&findings->study, findings->study.lead);
}

void section_nowcast(Page *page, const Findings *findings)
{
    const TargetPath *path = &findings->path;
    if (path->news)
        show_moved(page, findings, path->news, &path->causes, path->units, "nowcast");
    (findings->study.by_day ? draw_nowcast_by_day : draw_nowcast_path)(page, findings);
    page_print(page, "<details><summary>What each vintage said</summary>\n");
    list_path(page, path, units_period(findings->detail.panel, path->series));
    if (path->news)
        list_path_by_group(page, findings);
    page_print(page, "</details>\n");
}
