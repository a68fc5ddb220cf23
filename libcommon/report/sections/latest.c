/* The leading run's latest factors, and its estimates of what is not yet published. */
#include "panel/fred_groups.h"
#include "report/sections/sections.h"

#include <math.h>

static const char *caveat(bool converged, bool adrift)
{
    if (adrift)
        return converged ? "sign not identified" : "not converged; sign not identified";
    return converged ? "" : "not converged";
}

static void list_factors(Page *page, const Study *study)
{
    static const Column columns[] = {
        {"date", NULL, COLUMN_TEXT, 0},
        {"factor", "Factor", COLUMN_TEXT, 0},
        {"anchor", "Anchor", COLUMN_TEXT, 0},
        {"mean", "Estimate", COLUMN_NUMBER, 2},
        GRID_BAND("", 2),
        {"month_before", "Month before", COLUMN_NUMBER, 2},
        {"balanced_mean", NULL, COLUMN_NUMBER, 0},
        {NULL, "Balanced panel", COLUMN_NUMBER, 0},
        {"rhat", "R-hat", COLUMN_NUMBER, 3},
        {"caveat", "Caveat", COLUMN_TEXT, 0},
        {0},
    };
    const Run *lead = study->lead, *balanced = study_find(study, lead->vintage, PANEL_BALANCED);
    page_print(page, "<h3>The factors in %s</h3>\n", phrase_month(lead->month).text);
    Grid grid = grid_begin(page, "latest", columns);
    for (int j = 0; j < lead->n_factors; j++) {
        const Reading now = run_reading(lead, lead->month, j);
        grid.flagged = !now.converged;
        grid_text(&grid, month_text(lead->month).text);
        grid_text(&grid, phrase("%d", j + 1).text);
        grid_text(&grid, lead->anchors.count ? lead->anchors.items[j] : "");
        grid_number(&grid, now.mean);
        grid_band(&grid, now.low, now.high);
        grid_number(&grid, run_reading(lead, lead->month - 1, j).mean);
        const Reading other =
            balanced ? run_reading(balanced, lead->month, j) : (Reading){.mean = NAN};
        const bool doubtful = balanced && (!other.converged || balanced->adrift[j]);
        grid_number(&grid, other.mean);
        grid_text(&grid,
                  phrase("%s%s", doubtful ? "* " : "", phrase_number(other.mean, 2).text).text);
        grid_number(&grid, now.rhat);
        grid_text(&grid, caveat(now.converged, lead->adrift[j]));
    }
    grid_end(&grid, "Posterior means. Each factor moves its anchor one for one, so it is in "
                    "standard deviations of that series, transformed. A * marks a balanced "
                    "estimate that has not converged or has no sign.");
}

static double last_published(const Panel *panel, int t, int series)
{
    while (t > 0 && isnan(*panel_level(panel, t, series)))
        t--;
    return *panel_level(panel, t, series);
}

static void list_cell(Grid *grid, const Detail *detail, const Run *run, int cell)
{
    const Pattern *pattern = detail->pattern;
    const int series = pattern->cell_series[cell], t = pattern->cell_time[cell];
    const char *name = detail->panel->series.items[series];
    const double *level = detail->level + cell, *transformed = detail->transformed + cell;
    const int n = pattern->n_cells;
    grid->flagged = detail->cell_converged[cell] != 1;
    grid_text(grid, name);
    grid_text(grid, month_text(run_month_at(run, t)).text);
    grid_number(grid, level[Q50 * n]);
    grid_band(grid, level[Q16 * n], level[Q84 * n]);
    grid_number(grid, last_published(detail->panel, t, series));
    grid_number(grid, detail->panel->tcode[series]);
    grid_number(grid, transformed[Q50 * n]);
    grid_band(grid, transformed[Q16 * n], transformed[Q84 * n]);
    grid_text(grid, fred_group_name(fred_group_of(name)));
    grid_number(grid, detail->cell_converged[cell]);
}

static bool is_wanted(const Findings *findings, int cell, bool forecasts)
{
    const Pattern *pattern = findings->detail.pattern;
    return pattern->cell_gap[cell] == GAP_EDGE &&
           (pattern->cell_time[cell] > findings->study.lead->summary->latest) == forecasts;
}

/* The ragged edge up to the latest month, or the months after it. */
static void list_cells(Page *page, const Findings *findings, bool forecasts)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"date", "Month", COLUMN_TEXT, 0},
        {"level_q50", "Level", COLUMN_NUMBER, -4},
        GRID_BAND("level_", -4),
        {"last_published", "Last published", COLUMN_NUMBER, -4},
        {"tcode", "Code", COLUMN_NUMBER, 0},
        {"transformed_q50", "Transformed", COLUMN_NUMBER, -2},
        GRID_BAND("transformed_", -2),
        {"group", NULL, COLUMN_TEXT, 0},
        {"converged", NULL, COLUMN_NUMBER, 0},
        {0},
    };
    const Detail *detail = &findings->detail;
    int count = 0;
    for (int cell = 0; cell < detail->pattern->n_cells; cell++)
        count += is_wanted(findings, cell, forecasts);
    if (count == 0)
        return;
    page_print(page, "<h3>%s</h3>\n",
               forecasts ? "Forecasts" : "Nowcasts of what is not yet published");
    Grid grid = grid_begin(page, forecasts ? "forecasts" : "nowcasts", columns);
    for (int cell = 0; cell < detail->pattern->n_cells; cell++)
        if (is_wanted(findings, cell, forecasts))
            list_cell(&grid, detail, findings->study.lead, cell);
    grid_end(&grid,
             "Posterior medians, in the series' own units and after its code: 1 level, 2 Δ, "
             "3 Δ², 4 log, 5 Δlog, 6 Δ²log, 7 Δ of the growth rate. A red row has not converged.");
}

void section_latest(Page *page, const Findings *findings)
{
    list_factors(page, &findings->study);
    if (findings->detail.level) {
        list_cells(page, findings, false);
        list_cells(page, findings, true);
    }
}
