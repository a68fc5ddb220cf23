/* The leading run's latest factors, and its estimates of what is not yet published. */
#include "report/sections/sections.h"

#include <math.h>

#define UNITS                                                                                      \
    "Posterior means. Each factor moves its anchor one for one, so it is in standard "             \
    "deviations of the measure of that series that is named."

static const char *caveat(bool converged, bool adrift)
{
    if (adrift)
        return converged ? "sign not identified" : "not converged; sign not identified";
    return converged ? "" : "not converged";
}

static void list_factors(Page *page, const Findings *findings)
{
    const Run *lead = findings->study.lead;
    const Run *balanced = study_find_vintage(&findings->study, lead->vintage, PANEL_BALANCED);
    const bool compared = balanced && balanced != lead;
    bool doubts = !run_converged(lead);
    for (int j = 0; j < lead->n_factors; j++)
        doubts |= lead->modes.adrift[j];
    const Phrase before = phrase("The %s before", lead->unit);
    const Column columns[] = {
        {"date", NULL, COLUMN_TEXT, 0},
        {"factor", "Factor", COLUMN_TEXT, 0},
        {"anchor", lead->method.anchors.count ? "Anchor" : NULL, COLUMN_TEXT, 0},
        {NULL, lead->method.anchors.count ? "Measure" : GRID_NOWHERE, COLUMN_PROSE, 0},
        {"mean", "Estimate", COLUMN_NUMBER, 2},
        GRID_BAND("", 2),
        {"month_before", before.text, COLUMN_NUMBER, 2},
        {"balanced_mean", NULL, COLUMN_NUMBER, 0},
        {NULL, compared ? "Balanced panel" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {"rhat", "R-hat", COLUMN_NUMBER, 3},
        {"caveat", doubts ? "Caveat" : NULL, COLUMN_TEXT, 0},
        {0},
    };
    page_print(page, "<h3>The factors in %s</h3>\n", run_date_in_words(lead, lead->period).text);
    Grid grid = grid_begin(page, "latest", columns);
    for (int j = 0; j < lead->n_factors; j++) {
        const FactorEstimate now = run_factor(lead, lead->period, j);
        grid.flagged = !now.converged;
        grid_text(&grid, run_date(lead, lead->period).text);
        grid_text(&grid, phrase("%d", j + 1).text);
        const char *anchor = lead->method.anchors.count ? lead->method.anchors.items[j] : "";
        grid_described(&grid, anchor, series_description(findings, anchor));
        const int series = panel_find_series(findings->detail.panel, anchor);
        grid_text(&grid,
                  series < 0 ? "" : units_transformation(findings->detail.panel, series).text);
        grid_number(&grid, now.mean);
        grid_band(&grid, now.low, now.high);
        grid_number(&grid, run_factor(lead, lead->period - lead->step, j).mean);
        const FactorEstimate other =
            balanced ? run_factor(balanced, lead->period, j) : (FactorEstimate){.mean = NAN};
        const bool doubtful = balanced && (!other.converged || balanced->modes.adrift[j]);
        grid_number(&grid, other.mean);
        grid_text(&grid,
                  phrase("%s%s", doubtful ? "* " : "", phrase_number(other.mean, 2).text).text);
        grid_number(&grid, now.rhat);
        grid_text(&grid, caveat(now.converged, lead->modes.adrift[j]));
    }
    grid_end(&grid, compared ? UNITS
                        " A * marks a balanced estimate that has not converged or has no sign."
                             : UNITS);
}

void section_latest(Page *page, const Findings *findings)
{
    if (findings->path.headline)
        show_first_factor(page, findings);
    list_factors(page, findings);
    if (!has_paths(findings))
        list_paths(page, &findings->study, "In the layout of a study of many vintages:");
    list_unpublished(page, findings);
}
