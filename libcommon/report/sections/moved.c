/* What moved an estimate: a sentence and a table, for the latest vintage or any other. */
#include "base/include_file.h"
#include "panel/tcode.h"
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

INCLUDE_FILE(moved_script, "libcommon/report/web/moved.js");

/* A new string, as "Industrial production (+0.31)". */
static char *name_release(const Findings *findings, const Cause *release, int digits)
{
    const char *description = series_description(findings, release->name);
    return memory_format("%s (%s)", *description ? description : release->name,
                         phrase_signed(release->rounded[EFFECT_RELEASE], digits).text);
}

/* A new string. */
static char *tell(const Findings *findings, const Causes *causes, Units units)
{
    const int digits = causes->digits, count = causes->n_releases;
    const double change = move_round(causes->move.change, digits);
    Names releases = {0};
    for (int i = 0; i < count; i++)
        names_take(&releases, name_release(findings, &causes->releases[i], digits));
    char *list = prose_list(&releases);
    const Phrase how = change == 0 ? phrase("stayed at")
                                   : phrase("%s by %s%s, to", change > 0 ? "rose" : "fell",
                                            phrase_number(fabs(change), digits).text,
                                            units.to_log ? " points" : "");
    const bool dated =
        *causes->old_vintage && strcmp(causes->old_vintage, causes->new_vintage) != 0;
    char *when =
        dated ? memory_format("From vintage %s to %s", causes->old_vintage, causes->new_vintage)
              : memory_format("With the new data");
    char *sentence = memory_format(
        "%s, %s %s %s%s. %s%s.", when, causes->subject.text, how.text,
        phrase_number(causes->move.before + causes->move.change, digits).text, units.sign,
        count == 0   ? "No new release moved it"
        : count == 1 ? "The one release that moved it was "
                     : "The releases that moved it most were ",
        list);
    free(when);
    free(list);
    names_free(&releases);
    return sentence;
}

/* A transformed value, without its logarithm. */
static Phrase in_units(const Panel *panel, const char *name, double value)
{
    const int series = panel_find_series(panel, name);
    if (isnan(value))
        return phrase("%s", "");
    if (series < 0)
        return phrase_number(value, -3);
    if (panel->tcode[series] == TCODE_LOG)
        return phrase_number(exp(value / panel->multiplier[series]), -4);
    const Units units = units_of(panel, series);
    return phrase("%s%s", phrase_number(units_show(units, value), units.digits).text, units.sign);
}

/* A row's cells after its net effect. */
typedef struct {
    Phrase cell[4];
} Details;

static Details details_of(const Panel *panel, const Cause *row, int digits)
{
    Details details = {.cell[2] = in_units(panel, row->name, row->actual),
                       .cell[3] = in_units(panel, row->name, row->expected)};
    for (int effect = EFFECT_RELEASE; effect < N_EFFECTS; effect++)
        if (!isnan(row->rounded[effect]))
            details.cell[effect - EFFECT_RELEASE] = phrase_signed(row->rounded[effect], digits);
    return details;
}

static void show_causes(Page *page, const Findings *findings, const Causes *causes, CausesBy by,
                        const char *name, const char *caption)
{
    const bool series = by == CAUSES_BY_SERIES;
    const Column columns[] = {
        {NULL, series ? "Series" : "Group", COLUMN_PROSE, 0},
        {NULL, "Net effect", COLUMN_NUMBER, causes->digits},
        {NULL, "New release", COLUMN_NUMBER, 0},
        {NULL, "Data revision", COLUMN_NUMBER, 0},
        {NULL, series ? "Actual" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {NULL, series ? "Expected" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {0},
    };
    Grid grid = grid_begin(page, name, columns);
    for (const Cause *row = causes->rows; row < causes->rows + causes->count; row++) {
        const Details details = details_of(findings->detail.panel, row, causes->digits);
        grid.strong = row + 1 == causes->rows + causes->count;
        grid_described(&grid, row->name,
                       series && row->named ? series_description(findings, row->name) : "");
        grid_bar(&grid, row->rounded[EFFECT_NET], causes_largest(causes));
        for (size_t i = 0; i < COUNT_OF(details.cell); i++)
            grid_text(&grid, details.cell[i].text);
    }
    grid_end(&grid, caption);
}

/* What the script needs to put another vintage in the place of the sentence and the table. */
static void store_causes(Page *page, const Findings *findings, const Causes *causes, Units units)
{
    char *sentence = tell(findings, causes, units);
    page_json(page, "{\"vintage\":%s,\"sentence\":%s,\"rows\":[", causes->new_vintage, sentence);
    free(sentence);
    for (const Cause *row = causes->rows; row < causes->rows + causes->count; row++) {
        const Details details = details_of(findings->detail.panel, row, causes->digits);
        page_json(page, row == causes->rows ? "[%s,%d,%s" : ",[%s,%d,%s", row->name,
                  grid_bar_length(row->rounded[EFFECT_NET], causes_largest(causes)),
                  phrase_signed(row->rounded[EFFECT_NET], causes->digits).text);
        for (size_t i = 0; i < COUNT_OF(details.cell); i++)
            page_json(page, ",%s", details.cell[i].text);
        page_json(page, "]");
    }
    page_json(page, "]}");
}

static void store_past(Page *page, const Findings *findings, const PastCauses *past, Units units)
{
    const Panel *panel = findings->detail.panel;
    page_print(page, "<script type=\"application/json\" id=\"past-moves\">{\"described\":[");
    for (int i = 0; i < panel->n_series; i++)
        page_json(page, i ? ",[%s,%s]" : "[%s,%s]", panel->series.items[i],
                  panel_description(panel, i));
    page_json(page, "],\"vintages\":[");
    for (int n = past->count - 1; n >= 0; n--) {
        store_causes(page, findings, past->items[n], units);
        page_json(page, n ? ",\n" : "]}");
    }
    page_print(page, "</script>\n");
    page_script_text(page, moved_script);
}

static void list_past(Page *page, const char *name, const PastCauses *past, const char *units)
{
    static const Column columns[] = {
        {.key = "vintage"},  {.key = "since"},  {.key = "estimate"},
        {.key = "cause"},    {.key = "effect"}, {.key = "release"},
        {.key = "revision"}, {.key = "unit"},   {0},
    };
    Grid grid = grid_begin(page, name, columns);
    for (int n = past->count - 1; n >= 0; n--) {
        const Causes *causes = past->items[n];
        for (const Cause *row = causes->rows; row < causes->rows + causes->count; row++) {
            grid_text(&grid, causes->new_vintage);
            grid_text(&grid, causes->old_vintage);
            grid_text(&grid, causes->subject.text);
            grid_text(&grid, row->name);
            grid_numbers(&grid, row->exact, N_EFFECTS);
            grid_text(&grid, units);
        }
    }
    grid_end(&grid, past->count > 1 ? "This table, for every vintage:" : "This table:");
}

/* Every series, the largest net effect first; and every group. */
static void list_all(Page *page, const Findings *findings, const News *news, NowcastMove move,
                     const char *prefix)
{
    static const Column of_series[] = {
        {.key = "series"},
        {.key = "release"},
        {.key = "revision"},
        {.key = "actual"},
        {.key = "expected"},
        {.key = "description"},
        {0},
    };
    static const Column of_groups[] = {
        {.key = "group"}, {.key = "release"}, {.key = "revision"}, {0}};
    const int n = news->series.count, groups = news->groups.count;
    const double *release = news->by_series[NEWS_RELEASE] + (size_t)move.entry * n,
                 *revision = news->by_series[NEWS_REVISION] + (size_t)move.entry * n;
    double *net = NEW(double, n);
    for (int i = 0; i < n; i++)
        net[i] = release[i] + revision[i];
    int *order = rank_by_size(net, n);
    const Phrase names[] = {phrase("%s-series", prefix), phrase("%s-groups", prefix)};
    Grid grid = grid_begin(page, names[0].text, of_series);
    for (const int *i = order; i < order + n; i++) {
        grid_text(&grid, news->series.items[*i]);
        GRID_NUMBERS(&grid, move.slope * release[*i], move.slope * revision[*i], news->actual[*i],
                     news->expected[*i]);
        grid_text(&grid, series_description(findings, news->series.items[*i]));
    }
    grid_end(&grid, "Every series, in the latest vintage:");
    grid = grid_begin(page, names[1].text, of_groups);
    for (int g = 0; g < groups; g++) {
        grid_text(&grid, news->groups.items[g]);
        for (int part = 0; part < NEWS_DATA_PARTS; part++)
            grid_number(&grid, move.slope * news->by_group[part][move.entry * groups + g]);
    }
    grid_end(&grid, "Every group:");
    free(order);
    free(net);
}

void show_moved(Page *page, const Findings *findings, const News *news, const PastCauses *past,
                Units units, const char *prefix)
{
    const Causes *latest = past->items[past->count - 1];
    char *sentence = tell(findings, latest, units);
    page_print(page, "<div class=\"moved\"><p class=\"lead\">%s</p>\n", sentence);
    free(sentence);
    char *caption = memory_format(
        "The estimate is in %s. A release moves the estimate by how far its actual value is from "
        "the expected one; these two are levels, changes or growth, as the series is modelled. The "
        "remainder comes from uncertain parameters and Monte Carlo error. It and the other series "
        "also take up the rounding.",
        units.words);
    show_causes(page, findings, latest, CAUSES_BY_SERIES, phrase("%s-causes", prefix).text,
                caption);
    free(caption);
    if (past->count > 1)
        store_past(page, findings, past, units);
    page_print(page, "</div>\n");
    list_past(page, phrase("%s-causes", prefix).text, past, units.words);
    list_all(page, findings, news, latest->move, prefix);
    if (!series_are_grouped(findings->detail.panel))
        return;
    Arena arena = {0};
    page_print(page, "<details><summary>The latest change, by group of series</summary>\n");
    show_causes(page, findings,
                causes_find(news, latest->move, CAUSES_BY_GROUP, latest->subject, &arena),
                CAUSES_BY_GROUP, phrase("%s-group-causes", prefix).text, "");
    page_print(page, "</details>\n");
    arena_free(&arena);
}

void card_change(Page *page, const NowcastMove *move, const char *old_vintage, const char *anchor)
{
    const NowcastMove shown = move_rounded(move, move->digits);
    begin_card(page, "What changed?", phrase_signed(shown.change, move->digits).text);
    page_print(page,
               "<p>From %s in %s<span class=\"date\">%s</span>: <a href=\"#%s\">new releases</a> "
               "%s, %s.</p></div>\n",
               phrase_number(move->before, move->digits).text,
               *old_vintage ? "vintage " : "the last data", old_vintage, anchor,
               phrase_signed(shown.part[NEWS_RELEASE], move->digits).text,
               move_beyond_releases(move, move->digits).text);
}
