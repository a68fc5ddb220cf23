/* The leading run's estimates of what is not yet published. */
#include "panel/levels.h"
#include "panel/tcode.h"
#include "report/sections/sections.h"

#include <math.h>

/* The page leaves out older values, of which a series that ended long ago has hundreds. */
enum { PERIODS_SHOWN = 3 };

/* The change in a level since the period before. */
typedef struct {
    Band band; /* its middle is the median; NaN where the summary cannot give it */
    bool percent;
} Step;

/* Quantiles carry over exactly where the change rises with one uncertain number alone. */
static Step find_step(const Detail *detail, int cell)
{
    static const int LEVELS[] = {Q50, Q16, Q84};
    const Panel *panel = detail->panel;
    const int series = detail->pattern->cell_series[cell], code = panel->tcode[series];
    const int t = detail->pattern->cell_time[cell];
    const double before = *panel_level(panel, t - 1, series),
                 season = levels_seasonal_effect(panel, t, series);
    const bool is_rate = form_is_growth(panel->form[series]);
    const bool percent =
        !is_rate && (tcode_takes_log(code) || (code == TCODE_PERCENT_CHANGE && before > 0));
    double change[COUNT_OF(LEVELS)];
    for (size_t q = 0; q < COUNT_OF(LEVELS); q++) {
        const int i = LEVELS[q] * detail->pattern->n_cells + cell;
        const double value =
            (detail->missing.transformed.quantiles[i] + season) / panel->multiplier[series];
        if (!is_rate && panel->span[series] == 1 &&
            (code == TCODE_DIFFERENCE || code == TCODE_GROWTH))
            change[q] = percent ? 100 * expm1(value) : value;
        else
            change[q] = percent ? 100 * (detail->missing.level.quantiles[i] / before - 1)
                                : detail->missing.level.quantiles[i] - before;
    }
    return (Step){{change[0], change[1], change[2]}, percent};
}

static void list_step(Grid *grid, Step step)
{
    const int digits = step.percent ? 2 : -2;
    const char *sign = step.percent && !isnan(step.band.mean) ? "%" : "";
    grid_text(grid, phrase("%s%s", phrase_signed(step.band.mean, digits).text, sign).text);
    grid_text(
        grid,
        phrase("%s%s", phrase_interval(step.band.low, step.band.high, digits).text, sign).text);
}

static double last_published(const Panel *panel, int t, int series)
{
    while (t > 0 && isnan(*panel_level(panel, t, series)))
        t--;
    return *panel_level(panel, t, series);
}

static void list_cell(Grid *grid, const Detail *detail, const Run *run, int cell)
{
    const Panel *panel = detail->panel;
    const int series = detail->pattern->cell_series[cell], t = detail->pattern->cell_time[cell];
    const double *level = detail->missing.level.quantiles + cell,
                 *transformed = detail->missing.transformed.quantiles + cell;
    const size_t n = detail->pattern->n_cells;
    const Step step = find_step(detail, cell);
    const Band growth = step.percent ? step.band : (Band){NAN, NAN, NAN};
    grid->flagged = !detail->missing.converged[cell];
    grid_described(grid, panel->series.items[series], panel_description(panel, series));
    grid_text(grid, run_date(run, run_period_at(run, t)).text);
    grid_number(grid, level[Q50 * n]);
    grid_band(grid, level[Q16 * n], level[Q84 * n]);
    grid_number(grid, last_published(panel, t, series));
    list_step(grid, step);
    GRID_NUMBERS(grid, panel->tcode[series], transformed[Q50 * n], transformed[Q16 * n],
                 transformed[Q84 * n]);
    grid_text(grid, panel_group(panel, series));
    GRID_NUMBERS(grid, detail->missing.converged[cell], growth.mean, growth.low, growth.high);
    grid_text(grid, panel_description(panel, series));
}

static bool is_wanted(const Findings *findings, int cell, bool forecasts)
{
    const Pattern *pattern = findings->detail.pattern;
    return pattern->cell_gap[cell] == GAP_EDGE &&
           (pattern->cell_time[cell] > findings->study.lead->summary->latest) == forecasts;
}

/* An aggregated series is shown at its own frequency instead. */
static bool is_shown(const Findings *findings, int cell)
{
    const Detail *detail = &findings->detail;
    const int t = detail->pattern->cell_time[cell], series = detail->pattern->cell_series[cell];
    return t > findings->study.lead->summary->latest - PERIODS_SHOWN &&
           !panel_is_aggregated(detail->panel, series) &&
           !panel_is_published(detail->panel, t, series);
}

/* The ragged edge up to the latest period, or in a file alone the periods after it. */
static void list_cells(Page *page, const Findings *findings, bool forecasts)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"date", "Date", COLUMN_TEXT, 0},
        {"level_q50", "Level", COLUMN_NUMBER, -4},
        GRID_BAND("level_", -4),
        {"last_published", "Last published", COLUMN_NUMBER, -4},
        {NULL, "Change", COLUMN_NUMBER, 0},
        {NULL, "68% band", COLUMN_NUMBER, 0},
        {.key = "tcode"},
        {.key = "transformed_q50"},
        {.key = "transformed_q16"},
        {.key = "transformed_q84"},
        {.key = "group"},
        {.key = "converged"},
        {.key = "growth_percent_q50"},
        {.key = "growth_percent_q16"},
        {.key = "growth_percent_q84"},
        {.key = "description"},
        {0},
    };
    const Detail *detail = &findings->detail;
    const Run *run = findings->study.lead;
    int shown = 0;
    for (int cell = 0; cell < detail->pattern->n_cells; cell++)
        shown += is_wanted(findings, cell, forecasts) && is_shown(findings, cell);
    if (shown == 0)
        return;
    Column in_file[COUNT_OF(columns)];
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        in_file[i] = (Column){columns[i].key, columns[i].heading ? GRID_NOWHERE : NULL, 0, 0};
    if (!forecasts)
        page_print(page, "<h3>Nowcasts of what is not yet published</h3>\n");
    Grid grid =
        grid_begin(page, forecasts ? "forecasts" : "nowcasts", forecasts ? in_file : columns);
    for (int cell = 0; cell < detail->pattern->n_cells; cell++)
        if (is_wanted(findings, cell, forecasts)) {
            grid.hidden = !is_shown(findings, cell);
            list_cell(&grid, detail, run, cell);
        }
    grid_end(&grid,
             forecasts
                 ? "Forecasts of every series:"
                 : phrase("Posterior medians. The change is on the %s before, in per cent for a "
                          "series in logs. A red row has not converged. With earlier gaps:",
                          run->unit)
                       .text);
}

static void list_period(Grid *grid, const Panel *panel, const PeriodEstimate *period)
{
    const int series = period->series, converged = period->block->converged[period->quantity];
    const Band band = period_band(panel, period), level = period_level(period);
    grid->flagged = !converged;
    grid_described(grid, panel->series.items[series], panel_description(panel, series));
    grid_text(grid, period_text(panel, series, period->row).text);
    grid_number(grid, band.mean);
    grid_band(grid, band.low, band.high);
    grid_text(grid, units_of(panel, series).words);
    grid_number(grid, level.mean);
    grid_band(grid, level.low, level.high);
    grid_number(grid, converged);
}

static void list_periods(Page *page, const Findings *findings, const char *heading,
                         const char *name,
                         bool (*is_listed)(const Summary *, const PeriodEstimate *))
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"period", "Period", COLUMN_TEXT, 0},
        {"mean", "Nowcast", COLUMN_NUMBER, 2},
        GRID_BAND("", 2),
        {"units", "Units", COLUMN_TEXT, 0},
        {"level_q50", "Level", COLUMN_NUMBER, -4},
        GRID_BAND("level_", -4),
        {.key = "converged"},
        {0},
    };
    const Summary *summary = findings->detail.periods;
    int count = 0;
    for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);)
        count += is_listed(summary, &period);
    if (count == 0)
        return;
    page_print(page, "<h3>%s</h3>\n", heading);
    Grid grid = grid_begin(page, name, columns);
    for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);)
        if (is_listed(summary, &period)) {
            grid.hidden = !period_is_recent(summary->panel, &period);
            list_period(&grid, summary->panel, &period);
        }
    grid_end(&grid, "Posterior means, and the level's median. A red row has not converged.");
}

static bool is_aggregated(const Summary *summary, const PeriodEstimate *period)
{
    return period->block == summary->aggregate;
}

static bool is_other_target(const Summary *summary, const PeriodEstimate *period)
{
    return period->target >= 0 && period->series != summary->targets.series[0];
}

void list_other_targets(Page *page, const Findings *findings)
{
    list_periods(page, findings, "The other targets", "other-targets", is_other_target);
}

void list_unpublished(Page *page, const Findings *findings)
{
    list_periods(page, findings, "Series of lower frequency", "period-nowcasts", is_aggregated);
    if (findings->detail.missing.level.quantiles) {
        list_cells(page, findings, false);
        list_cells(page, findings, true);
    }
}
