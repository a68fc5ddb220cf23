/* A factor and its volatility over the whole sample of the leading run. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

/* For rows of month, middle, low, high. */
#define BAND_STYLE "using 1:3:4 with filledcurves fs transparent solid 0.3 lc rgb " PLOT_BLUE
#define LINE_STYLE "with lines lw 0.8 lc rgb " PLOT_INK

typedef Band BandOf(const Findings *findings, int t, int factor);

static Band factor_band(const Findings *findings, int t, int factor)
{
    const Run *run = findings->study.lead;
    if (run->adrift[factor] && findings->structure.draws)
        return findings->structure.f[t * run->n_factors + factor];
    const Reading reading = run_reading(run, run_month_at(run, t), factor);
    return (Band){reading.mean, reading.low, reading.high};
}

/* Of the shock's standard deviation, exp(h / 2). */
static Band volatility_band(const Findings *findings, int t, int factor)
{
    const Run *run = findings->study.lead;
    if (!findings->detail.h_mean)
        return (Band){NAN, NAN, NAN};
    const int i = t * (run->n_series + run->n_factors) + run->n_series + factor;
    const double h = findings->detail.h_mean[i], sd = findings->detail.h_sd[i];
    return (Band){exp(h / 2), exp((h - sd) / 2), exp((h + sd) / 2)};
}

static void draw_path(Plot *plot, const Findings *findings, int factor, BandOf *band_of)
{
    const Run *run = findings->study.lead;
    for (int layer = 0; layer < 2; layer++) {
        plot_layer(plot, layer ? LINE_STYLE : BAND_STYLE, NULL);
        for (int t = 0; t < run->n_months; t++) {
            const Band band = band_of(findings, t, factor);
            PLOT_ROW(plot, run_month_at(run, t), band.mean, band.low, band.high);
        }
    }
}

/* Cuts the axis where a few months, such as April 2020, would flatten all others, and names them.
 */
static Phrase cut_extremes(Plot *plot, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    double *size = NEW(double, run->n_months), usual = 0.99;
    for (int t = 0; t < run->n_months; t++)
        size[t] = fabs(factor_band(findings, t, factor).mean);
    order_quantiles(size, run->n_months, &usual, 1);
    const double limit = 1.6 * usual;
    int cut = 0, largest = 0;
    for (int t = 0; t < run->n_months; t++) {
        cut += size[t] > limit;
        largest = size[t] > size[largest] ? t : largest;
    }
    const bool flattens = limit > 0 && size[largest] > 1.5 * limit;
    free(size);
    if (!flattens)
        return (Phrase){""};
    plot_command(plot, "set yrange [%g:%g]", -limit, limit);
    return phrase("Months off the scale: %d, the furthest %s in %s.", cut,
                  phrase_signed(factor_band(findings, largest, factor).mean, 1).text,
                  month_text(run_month_at(run, largest)).text);
}

static Plot begin(Page *page, const Run *run, const char *kind, int factor, const char *title)
{
    Plot plot =
        plot_begin(page, phrase("%s-%d", kind, factor + 1).text, title, PLOT_HALF, PLOT_HEIGHT);
    plot_month_axis(&plot, run_month_at(run, 0), run_month_at(run, run->n_months - 1));
    return plot;
}

void draw_history(Page *page, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    const char *sign =
        findings->structure.draws ? ", draws turned to one sign" : ", sign not identified";
    Plot plot = begin(
        page, run, "factor", factor,
        phrase("Factor %d%s", factor + 1, run->adrift[factor] ? sign : ", with its 68% band").text);
    const Phrase caption = cut_extremes(&plot, findings, factor);
    draw_path(&plot, findings, factor, factor_band);
    plot_layer(&plot, "using 1:(0) axes x1y2 with points pt 7 ps 0.3*mark lc rgb " PLOT_RED,
               "not converged");
    plot_command(&plot, "set y2range [-0.02:1]");
    for (int t = 0; t < run->n_months; t++)
        if (!run_reading(run, run_month_at(run, t), factor).converged)
            PLOT_ROW(&plot, run_month_at(run, t));
    plot_end(&plot, caption.text);
}

void draw_volatility(Page *page, const Findings *findings, int factor)
{
    Plot plot = begin(page, findings->study.lead, "volatility", factor,
                      phrase("Volatility of factor %d", factor + 1).text);
    /* The range always holds two of the ticks. */
    double least = 0.3, most = 1;
    for (int t = 0; t < findings->study.lead->n_months; t++) {
        least = fmin(least, volatility_band(findings, t, factor).low);
        most = fmax(most, volatility_band(findings, t, factor).high);
    }
    plot_command(&plot, "set logscale y\nset yrange [%g:%g]", 0.95 * least, 1.05 * most);
    plot_command(&plot, "set ytics (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)");
    draw_path(&plot, findings, factor, volatility_band);
    plot_end(&plot, "");
}

void list_history(Page *page, const Findings *findings)
{
    static const Column columns[] = {
        {.key = "date"},
        {.key = "factor"},
        {.key = "mean"},
        {.key = "q16"},
        {.key = "q84"},
        {.key = "volatility"},
        {.key = "converged"},
        {.key = "sign_identified"},
        {0},
    };
    const Run *run = findings->study.lead;
    Grid grid = grid_begin(page, "factors", columns);
    for (int t = 0; t < run->n_months; t++)
        for (int j = 0; j < run->n_factors; j++) {
            const Band band = factor_band(findings, t, j);
            const int month = run_month_at(run, t);
            grid_text(&grid, month_text(month).text);
            GRID_NUMBERS(&grid, j + 1, band.mean, band.low, band.high,
                         volatility_band(findings, t, j).mean, run_reading(run, month, j).converged,
                         !run->adrift[j]);
        }
    grid_end(&grid, "Every factor and its volatility, month by month:");
}
