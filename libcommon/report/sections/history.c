/* A factor and its volatility over the whole sample of the leading run. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

/* For rows of month, middle, low, high. */
#define BAND_STYLE "using 1:3:4 with filledcurves fs transparent solid 0.3 lc rgb " PLOT_BLUE
#define LINE_STYLE "with lines lw 0.8 lc rgb " PLOT_INK

enum { RECENT_YEARS = 5 };

static Band factor_band(const Findings *findings, int t, int factor)
{
    const Run *run = findings->study.lead;
    if (run->modes.adrift[factor] && findings->structure.draws)
        return findings->structure.f[t * run->n_factors + factor];
    const FactorEstimate estimate = run_factor(run, run_period_at(run, t), factor);
    return (Band){estimate.mean, estimate.low, estimate.high};
}

/* Of the shock's standard deviation, exp(h / 2). */
static Band volatility_band(const Findings *findings, int t, int factor)
{
    const Run *run = findings->study.lead;
    if (!findings->detail.volatility.estimate.mean)
        return (Band){NAN, NAN, NAN};
    const int i = t * (run->n_series + run->n_factors) + run->n_series + factor;
    const double h = findings->detail.volatility.estimate.mean[i],
                 sd = findings->detail.volatility.estimate.sd[i];
    return (Band){exp(h / 2), exp((h - sd) / 2), exp((h + sd) / 2)};
}

static double position_of(const Run *run, int t)
{
    return run_position(run, run_period_at(run, t));
}

void draw_band(Plot *plot, const Findings *findings, BandOf *band_of, int which, int from)
{
    const Run *run = findings->study.lead;
    plot_month_axis(plot, position_of(run, from), position_of(run, run->summary->latest));
    plot->by_quarter = run->frequency == QUARTERLY;
    plot_shade(plot);
    for (int layer = 0; layer < 2; layer++) {
        plot_layer(plot, layer ? LINE_STYLE : BAND_STYLE, NULL);
        for (int t = from; t <= run->summary->latest; t++) {
            const Band band = band_of(findings, t, which);
            PLOT_ROW(plot, position_of(run, t), band.mean, band.low, band.high);
            if (layer)
                continue;
            plot_label(plot, run_date(run, run_period_at(run, t)).text);
            PLOT_VALUES(plot, band.mean, band.low, band.high);
        }
    }
}

void set_log_axis(Plot *plot, const Findings *findings, BandOf *band_of, int which, double least,
                  double most)
{
    for (int t = 0; t <= findings->study.lead->summary->latest; t++) {
        least = fmin(least, band_of(findings, t, which).low);
        most = fmax(most, band_of(findings, t, which).high);
    }
    plot_command(plot, "set logscale y\nset yrange [%g:%g]", 0.95 * fmax(least, 1e-9), 1.05 * most);
    plot_command(plot, most < 30 * least
                           ? "set ytics (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20)"
                           : "set ytics (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)");
}

/* Cuts the axis where a few dates, such as April 2020, would flatten all others, and names them. */
static Phrase cut_factor(Plot *plot, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    const int rows = run->summary->latest + 1;
    double *size = NEW(double, rows), usual = 0.99;
    for (int t = 0; t < rows; t++)
        size[t] = fabs(factor_band(findings, t, factor).mean);
    order_quantiles(size, rows, &usual, 1);
    const double limit = 1.6 * usual;
    int cut = 0, largest = 0;
    for (int t = 0; t < rows; t++) {
        cut += size[t] > limit;
        largest = size[t] > size[largest] ? t : largest;
    }
    const bool flattens = limit > 0 && size[largest] > 1.5 * limit;
    free(size);
    if (!flattens)
        return (Phrase){""};
    plot_command(plot, "set yrange [%g:%g]", -limit, limit);
    return phrase("Off the scale: %d %s%s, the furthest %s in %s.", cut, run->unit,
                  cut > 1 ? "s" : "",
                  phrase_signed(factor_band(findings, largest, factor).mean, 1).text,
                  run_date(run, run_period_at(run, largest)).text);
}

/* Along the foot of the figure, a stroke for each stretch of such dates. */
static void mark_unconverged(Plot *plot, const Run *run, int factor, int from)
{
    plot_layer(plot, "using 1:(0):($2-$1):(0) axes x1y2 with vectors nohead lw 3 lc rgb " PLOT_RED,
               "not converged");
    plot_command(plot, "set y2range [-0.02:1]");
    const double half = 0.5 * MONTHLY / run->frequency;
    for (int t = from, start = from; t <= run->summary->latest; t++) {
        if (run_factor(run, run_period_at(run, t), factor).converged)
            start = t + 1;
        else if (t == run->summary->latest ||
                 run_factor(run, run_period_at(run, t + 1), factor).converged)
            PLOT_ROW(plot, position_of(run, start) - half, position_of(run, t) + half);
    }
}

static Phrase entitle(const Findings *findings, int factor)
{
    const char *sign =
        findings->structure.draws ? ", draws turned to one sign" : ", sign not identified";
    return phrase("Factor %d%s", factor + 1,
                  findings->study.lead->modes.adrift[factor] ? sign : ", with its 68% band");
}

void draw_recent(Page *page, const Findings *findings, int factor)
{
    const Run *run = findings->study.lead;
    const int from = (int)fmax(0, run->summary->latest - RECENT_YEARS * run->frequency);
    Plot plot = plot_begin(
        page, (Figure){phrase("recent-%d", factor + 1).text, entitle(findings, factor).text,
                       factor_unit(findings, factor).text, BAND_COLUMNS, PLOT_WIDE, 240});
    plot_command(&plot, "set xzeroaxis lt 1 lc rgb " PLOT_GREY);
    draw_band(&plot, findings, factor_band, factor, from);
    if (factor == 0)
        draw_passed_over_path(&plot, run, from);
    mark_unconverged(&plot, run, factor, from);
    plot_end(&plot,
             phrase("Since %s.", run_date_in_words(run, run_period_at(run, from)).text).text);
}

void draw_history(Page *page, const Findings *findings, int factor)
{
    Plot plot = plot_begin(
        page, (Figure){phrase("factor-%d", factor + 1).text, entitle(findings, factor).text,
                       factor_unit(findings, factor).text, BAND_COLUMNS, PLOT_HALF, PLOT_HEIGHT});
    plot.note = cut_factor(&plot, findings, factor);
    draw_band(&plot, findings, factor_band, factor, 0);
    mark_unconverged(&plot, findings->study.lead, factor, 0);
    plot_end(&plot, "");
}

void draw_volatility(Page *page, const Findings *findings, int factor)
{
    Plot plot = plot_begin(page, (Figure){phrase("volatility-%d", factor + 1).text,
                                          phrase("Volatility of factor %d", factor + 1).text,
                                          factor_unit(findings, factor).text,
                                          "date,volatility,low,high", PLOT_HALF, PLOT_HEIGHT});
    set_log_axis(&plot, findings, volatility_band, factor, 0.3, 1);
    draw_band(&plot, findings, volatility_band, factor, 0);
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
    for (int t = 0; t < run->n_periods; t++)
        for (int j = 0; j < run->n_factors; j++) {
            const Band band = factor_band(findings, t, j);
            const int period = run_period_at(run, t);
            grid_text(&grid, run_date(run, period).text);
            GRID_NUMBERS(&grid, j + 1, band.mean, band.low, band.high,
                         volatility_band(findings, t, j).mean, run_factor(run, period, j).converged,
                         !run->modes.adrift[j]);
        }
    grid_end(&grid, "Every factor and its volatility, at every date:");
}
