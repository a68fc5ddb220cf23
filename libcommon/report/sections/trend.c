/* The slow part of growth in the leading run; from an earlier release, its drifting means alone. */
#include "report/sections/sections.h"

#include <math.h>

enum { TRENDS_DRAWN = 6, YEARS_BACK = 10 };

static const char *trend_name(const Findings *findings, int trend)
{
    return findings->detail.panel->series.items[findings->detail.trend_series[trend]];
}

static Units trend_units(const Findings *findings, int trend)
{
    return units_of(findings->detail.panel, findings->detail.trend_series[trend]);
}

static Band drifting_mean(const Findings *findings, int t, int trend)
{
    const Estimate *estimate = &findings->detail.trend.transformed;
    const Units units = trend_units(findings, trend);
    const int i = t * findings->detail.trends + trend, all = findings->detail.trend.count;
    return (Band){units_show(units, estimate->mean[i]),
                  units_show(units, estimate->quantiles[Q16 * all + i]),
                  units_show(units, estimate->quantiles[Q84 * all + i])};
}

static bool has_factors_part(const Findings *findings)
{
    return findings->detail.growth.estimate.mean != NULL;
}

static Band trend_band(const Findings *findings, int t, int trend)
{
    const Estimate *estimate = &findings->detail.growth.estimate;
    const int i = t * findings->detail.trends + trend, all = findings->detail.growth.count;
    if (!has_factors_part(findings))
        return drifting_mean(findings, t, trend);
    return (Band){estimate->mean[i], estimate->quantiles[Q16 * all + i],
                  estimate->quantiles[Q84 * all + i]};
}

static void show_trend(Page *page, const Findings *findings, int trend)
{
    const Run *run = findings->study.lead;
    const Units units = trend_units(findings, trend);
    const int latest = run->summary->latest, earlier = latest - YEARS_BACK * run->frequency;
    const Band now = trend_band(findings, latest, trend);
    const char *kind = !has_factors_part(findings) ? "The drifting mean"
                       : units.to_log              ? "Trend growth"
                                                   : "The trend";
    page_print(page, "<p>%s of ", kind);
    print_series(page, findings, trend_name(findings, trend));
    page_print(page, " is <b>%s</b> in %s, in %s, with a 68%% band of %s.",
               phrase_number(now.mean, units.digits).text, run_date_in_words(run, run->period).text,
               units.words, phrase_interval(now.low, now.high, units.digits).text);
    if (earlier >= 0)
        page_print(page, " In %s it was %s.",
                   run_date_in_words(run, run_period_at(run, earlier)).text,
                   phrase_number(trend_band(findings, earlier, trend).mean, units.digits).text);
    page_print(page, "</p>\n");
    const Phrase title =
        phrase("%s of %s", kind, phrase_short(trend_name(findings, trend), 20).text);
    Plot plot = plot_begin(page, (Figure){phrase("trend-%d", trend + 1).text, title.text,
                                          units.words, BAND_COLUMNS, PLOT_WIDE, PLOT_HEIGHT});
    draw_band(&plot, findings, trend_band, trend, 0);
    plot_end(&plot, has_factors_part(findings)
                        ? "The posterior mean and 68% band of the series' own drifting mean, plus "
                          "the slow part of what the factors add."
                        : "The posterior mean and 68% band. It leaves out the slow swings of the "
                          "factors, which a new summary would add.");
}

static void list_trends(Page *page, const Findings *findings)
{
    static const Column columns[] = {
        {.key = "series"},
        {.key = "date"},
        {.key = "mean"},
        {.key = "q16"},
        {.key = "q84"},
        {.key = "units"},
        {.key = "converged"},
        {.key = "trend_mean"},
        {.key = "trend_q16"},
        {.key = "trend_q84"},
        {0},
    };
    const Run *run = findings->study.lead;
    const int trends = findings->detail.trends;
    Grid grid = grid_begin(page, "trends", columns);
    for (int j = 0; j < trends; j++)
        for (int t = 0; t <= run->summary->latest; t++) {
            const Band band = drifting_mean(findings, t, j);
            const Band slow =
                has_factors_part(findings) ? trend_band(findings, t, j) : (Band){NAN, NAN, NAN};
            grid_text(&grid, trend_name(findings, j));
            grid_text(&grid, run_date(run, run_period_at(run, t)).text);
            GRID_NUMBERS(&grid, band.mean, band.low, band.high);
            grid_text(&grid, trend_units(findings, j).words);
            grid_number(&grid, findings->detail.trend.converged[t * trends + j]);
            GRID_NUMBERS(&grid, slow.mean, slow.low, slow.high);
        }
    grid_end(&grid, trends > TRENDS_DRAWN ? "These and the other series, with the drifting means:"
                                          : "With the drifting means:");
}

bool has_trend(const Findings *findings)
{
    return findings->detail.trends > 0;
}

void section_trend(Page *page, const Findings *findings)
{
    for (int j = 0; j < findings->detail.trends && j < TRENDS_DRAWN; j++)
        show_trend(page, findings, j);
    list_trends(page, findings);
}
