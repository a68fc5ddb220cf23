/* The first target's outlook in numbers, the chances of a fall, and the user's thresholds. */
#include "panel/tcode.h"
#include "report/sections/sections.h"

#include <math.h>

static const int FREQUENCIES[] = {WEEKLY, MONTHLY, QUARTERLY, YEARLY};

Measure usual_measure(const Panel *panel, int series)
{
    const int code = panel->tcode[series];
    if (code <= TCODE_LOG)
        return MEASURE_LEVEL;
    return code == TCODE_GROWTH && panel->span[series] == 1 &&
                   panel->form[series] != FORM_YEARLY_GROWTH
               ? MEASURE_GROWTH
               : MEASURE_YEARLY;
}

/* A few thousand draws cannot tell a small chance from none. */
static Phrase phrase_chance(double probability)
{
    if (isnan(probability))
        return phrase("–");
    if (probability < 0.005 || probability > 0.995)
        return phrase("%s", probability < 0.5 ? "<1%" : ">99%");
    return phrase("%.0f%%", 100 * probability);
}

static Rows growth_rows(const Findings *findings, int frequency)
{
    return prospects_rows(&findings->prospects, findings->path.series, frequency, MEASURE_GROWTH);
}

void card_fall(Page *page, const Findings *findings)
{
    const Prospects *prospects = &findings->prospects;
    const OutlookRow *all = prospects->outlook.rows, *baseline = prospects->baseline.rows;
    const Rows own = growth_rows(
        findings, panel_series_frequency(findings->detail.panel, findings->path.series));
    const int last = growth_rows(findings, QUARTERLY).end - 1;
    if (own.end == 0)
        return;
    begin_card(page,
               phrase("Chance of a fall in %s", outlook_period_text(&all[own.first]).text).text,
               phrase_chance(all[own.first].below_zero).text);
    page_print(page, "<p>");
    if (prospects->scenario)
        page_print(page, "The baseline has %s. ",
                   phrase_chance(baseline[own.first].below_zero).text);
    if (last >= 0 && !isnan(all[last].two_falls_by_then)) {
        page_print(page,
                   "The chance of two falling quarters in a row by %s, counting the last published "
                   "one, is <b>%s</b>",
                   outlook_period_text(&all[last]).text,
                   phrase_chance(all[last].two_falls_by_then).text);
        if (prospects->scenario)
            page_print(page, ", against %s", phrase_chance(baseline[last].two_falls_by_then).text);
        page_print(page, ".");
    }
    page_print(page, "</p></div>\n");
}

static void list_row(Grid *grid, const Findings *findings, int i, int digits)
{
    const Prospects *prospects = &findings->prospects;
    const Panel *panel = findings->detail.panel;
    const OutlookRow *row = &prospects->outlook.rows[i];
    const OutlookRow *growth = prospects_beside(prospects, row, MEASURE_GROWTH);
    const Units units = measure_units(panel, row->series, row->frequency, row->measure);
    const bool own = row->frequency == panel_series_frequency(panel, row->series);
    const double *q = row->quantiles, fall = growth ? growth->below_zero : NAN;
    grid_described(grid, outlook_period_text(row).text, own ? "" : units.words);
    grid_text(grid, units.words);
    grid_number(grid, prospects->scenario ? prospects->baseline.rows[i].mean : NAN);
    grid_number(grid, row->mean);
    grid_band(grid, q[Q16], q[Q84]);
    grid_text(grid, phrase_interval(q[Q05], q[Q95], digits).text);
    GRID_NUMBERS(grid, q[Q05], q[Q95], fall);
    grid_text(grid, phrase_chance(fall).text);
    const OutlookRow *yearly = prospects_beside(prospects, row, MEASURE_YEARLY);
    grid_number(grid, yearly ? yearly->mean : NAN);
    const OutlookRow *change = prospects->scenario ? &prospects->difference.rows[i] : NULL;
    const double low = change ? change->quantiles[Q16] : NAN,
                 high = change ? change->quantiles[Q84] : NAN;
    grid_number(grid, change ? change->mean : NAN);
    grid_text(grid, change ? phrase_signed(change->mean, digits).text : "");
    grid_text(grid, phrase_interval(low, high, digits).text);
    GRID_NUMBERS(grid, low, high, growth ? growth->two_falls_by_then : NAN);
}

/* Those of the headline, for growth; and four figures of a level. */
static int outlook_digits(const Findings *findings, Rows rows)
{
    const OutlookRow *first = &findings->prospects.outlook.rows[rows.first];
    return first->measure == MEASURE_LEVEL ? phrase_decimals(first->mean, -4) : 2;
}

static void list_target(Page *page, const Findings *findings, Measure measure, Rows own)
{
    const Panel *panel = findings->detail.panel;
    const bool scenario = findings->prospects.scenario != NULL;
    const int series = findings->path.series, digits = outlook_digits(findings, own);
    const int frequency = panel_series_frequency(panel, series);
    const char *alone = scenario ? GRID_NOWHERE : NULL;
    const Column columns[] = {
        {"period", "Period", COLUMN_TEXT, 0},
        {.key = "unit"},
        {scenario ? "baseline" : NULL, scenario ? "Baseline" : GRID_NOWHERE, COLUMN_NUMBER, digits},
        {"mean", scenario ? "Scenario" : "Estimate", COLUMN_NUMBER, digits},
        {NULL, alone ? alone : "68% band", COLUMN_NUMBER, digits},
        {.key = "q16"},
        {.key = "q84"},
        {NULL, alone ? alone : "90% band", COLUMN_NUMBER, digits},
        {.key = "q05"},
        {.key = "q95"},
        {.key = "chance_of_fall"},
        {NULL, alone ? alone : "Chance of a fall", COLUMN_NUMBER, 0},
        {"on_year_before", scenario || measure == MEASURE_YEARLY ? NULL : "On a year before",
         COLUMN_NUMBER, 2},
        {scenario ? "difference" : NULL, GRID_NOWHERE, COLUMN_NUMBER, 0},
        {NULL, scenario ? "Difference" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {NULL, scenario ? "Its 68% band" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {scenario ? "difference_q16" : NULL, GRID_NOWHERE, COLUMN_NUMBER, 0},
        {scenario ? "difference_q84" : NULL, GRID_NOWHERE, COLUMN_NUMBER, 0},
        {.key = "two_falls_by_then"},
        {0},
    };
    Grid grid = grid_begin(page, "target-outlook", columns);
    bool years = false;
    for (size_t f = 0; f < COUNT_OF(FREQUENCIES); f++) {
        const bool growth_of_year = FREQUENCIES[f] == YEARLY && measure != MEASURE_LEVEL;
        const Rows rows = prospects_rows(&findings->prospects, series, FREQUENCIES[f],
                                         growth_of_year ? MEASURE_GROWTH : measure);
        for (int i = rows.first; i < rows.end; i++)
            list_row(&grid, findings, i, digits);
        years = FREQUENCIES[f] == YEARLY && rows.end > 0;
    }
    const Phrase note = phrase(" A year is the average of its %ss.", units_period(panel, series));
    grid_end(&grid,
             phrase("%s, in %s.%s", nowcast_subject(findings).text,
                    measure_units(panel, series, frequency, measure).words, years ? note.text : "")
                 .text);
}

void card_difference(Page *page, const Findings *findings)
{
    const Prospects *prospects = &findings->prospects;
    const Panel *panel = findings->detail.panel;
    const int series = findings->path.series, frequency = panel_series_frequency(panel, series);
    const Measure measure = usual_measure(panel, series);
    const Rows rows = prospects_rows(prospects, series, frequency, measure);
    if (rows.end == 0)
        return;
    int most = rows.first;
    for (int i = rows.first; i < rows.end; i++)
        if (fabs(prospects->difference.rows[i].mean) > fabs(prospects->difference.rows[most].mean))
            most = i;
    const OutlookRow *change = &prospects->difference.rows[most];
    const int digits = outlook_digits(findings, rows);
    begin_card(page, phrase("Largest difference, in %s", outlook_period_text(change).text).text,
               phrase_signed(change->mean, digits).text);
    page_print(page,
               "<p>The scenario has %s and the baseline %s, in %s. The difference's 68%% band is "
               "<b>%s</b>.</p></div>\n",
               phrase_number(prospects->outlook.rows[most].mean, digits).text,
               phrase_number(prospects->baseline.rows[most].mean, digits).text,
               measure_units(panel, series, frequency, measure).words,
               phrase_interval(change->quantiles[Q16], change->quantiles[Q84], digits).text);
}

/* In the periods of the series itself: the first, and the one with the highest chance. */
static void tell_threshold(Page *page, const Outlook *outlook, int threshold)
{
    const OutlookRow *rows = outlook->rows;
    const double *chances = outlook->probability + threshold;
    const size_t stride = outlook->thresholds.count;
    int first = -1, most = -1;
    for (int i = 0; i < outlook->count; i++) {
        if (isnan(chances[i * stride]))
            continue;
        if (first < 0)
            first = most = i;
        if (rows[i].frequency == rows[first].frequency &&
            chances[i * stride] > chances[most * stride])
            most = i;
    }
    if (first < 0)
        return;
    page_print(page, "<p class=\"threshold\">The chance of <code>%s</code> is <b>%s</b> in %s",
               outlook->thresholds.items[threshold], phrase_chance(chances[first * stride]).text,
               outlook_period_text(&rows[first]).text);
    if (most != first)
        page_print(page, ", and is highest in %s, at <b>%s</b>",
                   outlook_period_text(&rows[most]).text,
                   phrase_chance(chances[most * stride]).text);
    page_print(page, ".</p>\n");
}

static void list_thresholds(Page *page, const Findings *findings)
{
    static const Column columns[] = {
        {"threshold", "Threshold", COLUMN_PROSE, 0}, {"period", "Period", COLUMN_TEXT, 0},
        {"unit", "Unit", COLUMN_PROSE, 0},           {.key = "probability"},
        {NULL, "Chance", COLUMN_NUMBER, 0},          {0},
    };
    const Outlook *outlook = &findings->prospects.outlook;
    const int count = outlook->thresholds.count;
    for (int k = 0; k < count; k++)
        tell_threshold(page, outlook, k);
    page_print(page, "<details><summary>Your thresholds in every period</summary>\n");
    Grid grid = grid_begin(page, "thresholds", columns);
    for (int k = 0; k < count; k++)
        for (int i = 0; i < outlook->count; i++) {
            const OutlookRow *row = &outlook->rows[i];
            const double probability = outlook->probability[i * count + k];
            if (isnan(probability))
                continue;
            grid_text(&grid, outlook->thresholds.items[k]);
            grid_text(&grid, outlook_period_text(row).text);
            grid_text(&grid, measure_units(findings->detail.panel, row->series, row->frequency,
                                           row->measure)
                                 .words);
            grid_number(&grid, probability);
            grid_text(&grid, phrase_chance(probability).text);
        }
    grid_end(&grid, "");
    page_print(page, "</details>\n");
}

void list_outlook(Page *page, const Findings *findings)
{
    const Panel *panel = findings->detail.panel;
    const int series = findings->path.series;
    if (findings->path.headline) {
        const Measure measure = usual_measure(panel, series);
        const Rows own = prospects_rows(&findings->prospects, series,
                                        panel_series_frequency(panel, series), measure);
        if (own.end)
            list_target(page, findings, measure, own);
    }
    if (findings->prospects.outlook.thresholds.count)
        list_thresholds(page, findings);
}

void name_scenario(Page *page, const Prospects *prospects)
{
    page_print(
        page, "<div class=\"scenario\" id=\"scenario\"><p><b>Scenario: %s.</b> It assumes:</p><ul>",
        prospects->scenario);
    for (int i = 0; i < prospects->assumptions.count; i++)
        page_print(page, "<li>%s</li>\n", prospects->assumptions.items[i]);
    page_print(page, "</ul><p>This is conditioning, not a causal effect. It shows what the model "
                     "would expect if those values came about, for the reasons that they usually "
                     "do, and not what would follow if a shock or a policy imposed them. The "
                     "baseline is the same fit without them.</p>\n");
    page_print(page, "<p>%s</p></div>\n", prospects->most_moved);
}
