/* The paper's figures: each vintage's estimate of its own latest month. Of days, a month's last is
 * drawn. */
#include "report/sections/sections.h"

#include <stdlib.h>

const char *const PANEL_COLOURS[N_PANELS] = {PLOT_INK, PLOT_BLUE};
const char *const PANEL_LEGENDS[N_PANELS] = {"all series", "balanced"};

enum { CROWDED = 100 }; /* runs; above it their points would hide the line */

typedef enum { DRAW_BAND, DRAW_LONE_BAND, DRAW_MEAN, N_DRAWN } Drawn;

/* A band cannot be shaded across a single point. */
static bool stands_alone(const Study *study, const Run *run)
{
    return !study_find(study, run->vintage.month - 1, run->panel) &&
           !study_find(study, run->vintage.month + 1, run->panel);
}

static void draw_layer(Plot *plot, const Study *study, int factor, PanelKind panel, Drawn drawn)
{
    const char *const styles[N_DRAWN] = {
        "using 1:3:4 with filledcurves", "with yerrorbars pt 7 ps 0.4*mark",
        study->n_finished > CROWDED ? "with lines lw 1.2"
                                    : "with linespoints pt 7 ps 0.4*mark lw 1.6"};
    plot_layer(plot, phrase("%s lc rgb %s", styles[drawn], PANEL_COLOURS[panel]).text,
               drawn == DRAW_MEAN ? PANEL_LEGENDS[panel] : NULL);
    FOR_EACH_RUN (run, study) {
        if (!run->ends_month || run->panel != panel ||
            (drawn != DRAW_MEAN && stands_alone(study, run) != (drawn == DRAW_LONE_BAND)))
            continue;
        if (!study_find(study, run->vintage.month - 1, panel))
            plot_break(plot);
        const FactorEstimate now = run_factor(run, run->period, factor);
        PLOT_ROW(plot, run_position(run, run->period), now.mean, now.low, now.high);
        if (drawn != DRAW_MEAN)
            continue;
        plot_label(plot, PANEL_NAMES[panel]);
        plot_label(plot, vintage_text(run->vintage).text);
        plot_label(plot, run_date(run, run->period).text);
        PLOT_VALUES(plot, now.mean, now.low, now.high);
    }
}

static void mark_unconverged(Plot *plot, const Study *study, int factor)
{
    plot_layer(plot, study->n_finished > CROWDED ? PLOT_UNCONVERGED_SMALL : PLOT_UNCONVERGED,
               "not converged");
    FOR_EACH_RUN (run, study)
        if (run->ends_month && !run_factor(run, run->period, factor).converged)
            PLOT_ROW(plot, run_position(run, run->period),
                     run_factor(run, run->period, factor).mean);
}

static char *explain(const Study *study, int factor, int adrift)
{
    const Names *anchors = &study->lead->method.anchors;
    const char *anchor = anchors->count ? anchors->items[factor] : "its anchor";
    if (adrift)
        return memory_format(
            "It does not follow %s in %d of %d runs. There its sign is not "
            "identified: the mean may cancel toward 0 while the band spans both signs.",
            anchor, adrift, study->n_finished);
    return memory_format("%s", factor ? "" : "Each vintage's estimate of its own latest period.");
}

/* `adrift` counts each panel's runs in which the factor left its anchor. */
static Phrase entitle(int factor, const int adrift[N_PANELS])
{
    if (adrift[PANEL_UNBALANCED])
        return phrase("Factor %d; sign not identified", factor + 1);
    if (adrift[PANEL_BALANCED])
        return phrase("Factor %d; balanced panel's sign not identified", factor + 1);
    return phrase("Factor %d in real time, with 68%% bands", factor + 1);
}

void draw_realtime_path(Page *page, const Findings *findings, int factor, PlotWidth width)
{
    const Study *study = &findings->study;
    int first = study->lead->period, last = first, adrift[N_PANELS] = {0};
    FOR_EACH_RUN (run, study)
        if (!run->failure) {
            first = run->period < first ? run->period : first;
            last = run->period > last ? run->period : last;
            adrift[run->panel] += run->modes.adrift[factor];
        }
    const Phrase title = entitle(factor, adrift);
    Plot plot =
        plot_begin(page, (Figure){phrase("realtime-%d", factor + 1).text, title.text,
                                  factor_unit(findings, factor).text, "panel,as_of," BAND_COLUMNS,
                                  width, width == PLOT_WIDE ? 260 : PLOT_HEIGHT});
    plot_month_axis(&plot, run_position(study->lead, first), run_position(study->lead, last));
    plot.by_quarter = study->lead->frequency == QUARTERLY;
    plot_shade(&plot);
    plot_command(&plot, "set xzeroaxis lt 1 lc rgb " PLOT_GREY
                        "\nset offsets 0, 0, graph 0.04, graph 0.04");
    for (Drawn drawn = 0; drawn < N_DRAWN; drawn++)
        for (int panel = N_PANELS - 1; panel >= 0; panel--)
            draw_layer(&plot, study, factor, panel, drawn);
    if (factor == 0)
        draw_passed_over_in_real_time(&plot, study);
    mark_unconverged(&plot, study, factor);
    char *caption = explain(study, factor, adrift[PANEL_UNBALANCED] + adrift[PANEL_BALANCED]);
    plot_end(&plot, caption);
    free(caption);
}

void list_paths(Page *page, const Study *study, const char *caption)
{
    static const Column columns[] = {
        {.key = "vintage"},
        {.key = "panel"},
        {.key = "date"},
        {.key = "factor"},
        {.key = "mean"},
        {.key = "q16"},
        {.key = "q84"},
        {.key = "converged"},
        {.key = "sign_identified"},
        {0},
    };
    Grid grid = grid_begin(page, "realtime", columns);
    FOR_EACH_RUN (run, study)
        for (int j = 0; j < run->n_factors; j++) {
            const FactorEstimate now = run_factor(run, run->period, j);
            grid_text(&grid, vintage_text(run->vintage).text);
            grid_text(&grid, PANEL_NAMES[run->panel]);
            grid_text(&grid, run_date(run, run->period).text);
            GRID_NUMBERS(&grid, j + 1, now.mean, now.low, now.high, now.converged,
                         !run->modes.adrift[j]);
        }
    grid_end(&grid, caption);
}

bool has_paths(const Findings *findings)
{
    return study_has_past(&findings->study);
}

void section_paths(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    page_print(page,
               "<p>What each vintage said of its own latest %s, as with factor 1 above.%s "
               "Points marked in red have not converged.</p>\n<div class=\"pair\">\n",
               study->lead->unit,
               study->has_panel[PANEL_BALANCED]
                   ? " The unbalanced panel has all series, with their gaps drawn by the model; "
                     "the balanced one leaves out those that have gaps, apart from anchors."
                   : "");
    for (int j = 1; j < study->n_factors; j++)
        draw_realtime_path(page, findings, j, PLOT_HALF);
    page_print(page, "</div>\n");
    list_paths(page, study,
               study->by_day ? "The figures show each month's last vintage. Every vintage:"
                             : "Every point of these figures:");
}
