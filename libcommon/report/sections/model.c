/* Which model was estimated, what its nowcast is pooled with, and the scale that its errors share.
 */
#include "report/sections/sections.h"

void print_model(Page *page, const Run *run)
{
    if (run->method.preset)
        page_print(page, "the <b>%s</b> model", run->method.preset);
    else if (!run->method.factor_model)
        page_print(page, "another program's model");
    else
        page_print(page,
                   run->method.departures ? "a variant of the paper's model" : "the paper's model");
}

static Band scale_band(const Findings *findings, int t, int unused)
{
    (void)unused;
    const double *quantiles = findings->detail.scale.estimate.quantiles + t;
    const size_t count = findings->study.lead->n_periods;
    return (Band){quantiles[Q50 * count], quantiles[Q16 * count], quantiles[Q84 * count]};
}

static void list_scale(Page *page, const Findings *findings)
{
    static const Column columns[] = {{.key = "date"}, {.key = "q50"},       {.key = "q16"},
                                     {.key = "q84"},  {.key = "converged"}, {0}};
    const Run *run = findings->study.lead;
    Grid grid = grid_begin(page, "shared-scale", columns);
    for (int t = 0; t <= run->summary->latest; t++) {
        const Band band = scale_band(findings, t, 0);
        grid_text(&grid, run_date(run, run_period_at(run, t)).text);
        GRID_NUMBERS(&grid, band.mean, band.low, band.high, findings->detail.scale.converged[t]);
    }
    grid_end(&grid, "Its values:");
}

static void show_scale(Page *page, const Findings *findings)
{
    const Run *run = findings->study.lead;
    int largest = 0;
    for (int t = 0; t <= run->summary->latest; t++)
        if (scale_band(findings, t, 0).mean > scale_band(findings, largest, 0).mean)
            largest = t;
    page_print(page,
               "<h3>The shared scale</h3>\n<p>In each %s one number multiplies the standard "
               "deviations of all shocks, so that a turbulent %s says less about "
               "the factors. It was largest in %s, at %s.</p>\n",
               run->unit, run->unit, run_date_in_words(run, run_period_at(run, largest)).text,
               phrase_number(scale_band(findings, largest, 0).mean, 1).text);
    Plot plot = plot_begin(page, (Figure){"shared-scale", "The shared scale",
                                          "times the usual size of shocks", "date,q50,q16,q84",
                                          PLOT_WIDE, PLOT_HEIGHT});
    set_log_axis(&plot, findings, scale_band, 0, 0.5, 2);
    draw_band(&plot, findings, scale_band, 0, 0);
    plot_end(&plot, "The posterior median and 68% band, on a log scale.");
    list_scale(page, findings);
}

static void show_members(Page *page, const Findings *findings)
{
    const TargetPath *path = &findings->path;
    const int digits = path->units.digits;
    const Column columns[] = {
        {"period", "Period", COLUMN_TEXT, 0},
        {"factor_mean", "Factor model", COLUMN_NUMBER, digits},
        {"bridge_mean", "Bridge equation", COLUMN_NUMBER, digits},
        {"mean", "Pooled", COLUMN_NUMBER, digits},
        {.key = "bridge_share"},
        {.key = "unit"},
        {0},
    };
    page_print(page,
               "<h3>The two members of the nowcast</h3>\n<p>The factor model sees the other series "
               "only through the factors. A bridge equation regresses %s on them directly, once "
               "the factor model has filled their gaps. The nowcast gives the bridge equation a "
               "weight of %s%%.</p>\n",
               nowcast_subject(findings).text,
               phrase_number(100 * path->headline->bridge_share, 0).text);
    Grid grid = grid_begin(page, "members", columns);
    for (const TargetNowcast *item = path->headline; item < path->items + path->count; item++)
        if (item->run == path->headline->run && is_pooled(item)) {
            grid_text(&grid, item->date.text);
            grid_numbers(&grid, item->member, MEMBERS);
            GRID_NUMBERS(&grid, item->band.mean, item->bridge_share);
            grid_text(&grid, path->units.words);
        }
    grid_end(&grid, phrase("Posterior means, in %s.", path->units.words).text);
}

void section_model(Page *page, const Findings *findings)
{
    const Run *run = findings->study.lead;
    page_print(page, "<p>The estimates are from ");
    print_model(page, run);
    page_print(page, ", with %d factor%s. ", run->n_factors, run->n_factors > 1 ? "s" : "");
    if (run->method.factor_model)
        page_print(page, "The paper is Chan, Poon and Zhu (2023), <i>Journal of Econometrics</i> "
                         "236(1), whose section 4.2 has a dynamic factor model with stochastic "
                         "volatility. ");
    if (run->method.departures)
        page_print(page, "This one differs from it in: %s. ", run->method.departures);
    page_print(page, "The <a href=\"#sources\">settings</a> are below.</p>\n");
    if (findings->path.headline && is_pooled(findings->path.headline))
        show_members(page, findings);
    if (findings->detail.scale.estimate.quantiles)
        show_scale(page, findings);
}
