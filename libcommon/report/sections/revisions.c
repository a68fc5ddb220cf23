/* How later vintages changed the estimate of a month, within the leading run's panel. Of days, each
 * month's last stands for it. */
#include "report/sections/sections.h"

#include <math.h>

/* The page follows so many of the last months, each for so many vintages; the CSV has them all. */
enum { MONTHS_DRAWN = 36, VINTAGES_DRAWN = 12 };

static bool is_followed(const Study *study, const Run *run)
{
    return run->ends_month && run->panel == study->lead->panel;
}

#define FOR_EACH_FOLLOWED(run, from, study)                                                        \
    for (const Run *run = (from); run <= (study)->lead; run++)                                     \
        if (is_followed(study, run))

static double revision(const Run *first, const Run *later, int factor)
{
    return run_factor(later, first->period, factor).mean -
           run_factor(first, first->period, factor).mean;
}

static void draw_month(Plot *plot, const Study *study, const Run *first, int factor,
                       bool only_unconverged)
{
    FOR_EACH_FOLLOWED (later, first, study)
        if (later->vintage.month <= first->vintage.month + VINTAGES_DRAWN &&
            !(only_unconverged && run_factor(later, first->period, factor).converged))
            PLOT_ROW(plot, later->vintage.month, revision(first, later, factor));
    plot_break(plot);
}

static const Run *most_revised(const Study *study, const Run *from, int factor)
{
    const Run *most = study->lead;
    double largest = 0;
    FOR_EACH_FOLLOWED (first, from, study)
        FOR_EACH_FOLLOWED (later, first, study)
            if (later->vintage.month <= first->vintage.month + VINTAGES_DRAWN &&
                fabs(revision(first, later, factor)) > largest) {
                largest = fabs(revision(first, later, factor));
                most = first;
            }
    return most;
}

static void note_revisions(Plot *plot, const Study *study, const Run *from, int factor)
{
    FOR_EACH_FOLLOWED (first, from, study)
        FOR_EACH_FOLLOWED (later, first, study)
            if (later->vintage.month <= first->vintage.month + VINTAGES_DRAWN) {
                plot_label(plot, run_date(first, first->period).text);
                plot_label(plot, vintage_text(later->vintage).text);
                PLOT_VALUES(plot, revision(first, later, factor));
            }
}

static void draw_revisions(Page *page, const Findings *findings, int factor)
{
    const Study *study = &findings->study;
    const Phrase title = phrase("Factor %d: %s", factor + 1,
                                study->lead->modes.adrift[factor] ? "revisions, sign not identified"
                                                                  : "revisions, by vintage");
    Plot plot =
        plot_begin(page, (Figure){phrase("revisions-%d", factor + 1).text, title.text,
                                  factor_unit(findings, factor).text, "date,as_of,revision",
                                  factor ? PLOT_HALF : PLOT_WIDE, factor ? PLOT_HEIGHT : 220});
    const Run *from = study->runs;
    while (from->vintage.month <= study->lead->vintage.month - MONTHS_DRAWN)
        from++;
    plot_month_axis(&plot, from->vintage.month, study->lead->vintage.month);
    plot_command(&plot, "set offsets 0, 0, graph 0.04, graph 0.04");
    plot_layer(&plot, "with lines lw 1.1 lc rgb '#7f9dc0'", NULL);
    FOR_EACH_FOLLOWED (first, from, study)
        draw_month(&plot, study, first, factor, false);
    const Run *most = most_revised(study, from, factor);
    plot_layer(&plot, "with lines lw 2.2 lc rgb " PLOT_INK,
               run_date_in_words(most, most->period).text);
    draw_month(&plot, study, most, factor, false);
    plot_layer(&plot, "with points pt 7 ps 0.4*mark lc rgb " PLOT_BLUE, NULL);
    FOR_EACH_FOLLOWED (first, from, study)
        PLOT_ROW(&plot, first->vintage.month, 0);
    plot_layer(&plot, PLOT_UNCONVERGED, "not converged");
    FOR_EACH_FOLLOWED (first, from, study)
        draw_month(&plot, study, first, factor, true);
    note_revisions(&plot, study, from, factor);
    plot_end(&plot, factor ? ""
                           : "A line starts at 0 with a month's first estimate, and follows it "
                             "for a year of vintages. The most revised month is in black.");
}

static void list_months(Page *page, const Study *study)
{
    static const Column columns[] = {
        {"date", "Date", COLUMN_TEXT, 0},
        {"first", "First estimate", COLUMN_NUMBER, 2},
        GRID_BAND("first_", 2),
        {"next", "A vintage later", COLUMN_NUMBER, 2},
        {"latest", "Latest", COLUMN_NUMBER, 2},
        {"revision", "Revision", COLUMN_NUMBER, 2},
        {"converged", NULL, COLUMN_NUMBER, 0},
        {0},
    };
    double largest = 0;
    FOR_EACH_FOLLOWED (first, study->runs, study)
        largest = fmax(largest, fabs(revision(first, study->lead, 0)));
    Grid grid = grid_begin(page, "revisions-1", columns);
    FOR_EACH_FOLLOWED (first, study->runs, study) {
        const Run *next = study_find(study, first->vintage.month + 1, first->panel);
        const FactorEstimate then = run_factor(first, first->period, 0);
        const FactorEstimate now = run_factor(study->lead, first->period, 0);
        grid.hidden = first->vintage.month <= study->lead->vintage.month - MONTHS_DRAWN;
        grid.flagged = !then.converged || !now.converged;
        grid_text(&grid, run_date(first, first->period).text);
        grid_number(&grid, then.mean);
        grid_band(&grid, then.low, then.high);
        GRID_NUMBERS(&grid, next ? run_factor(next, first->period, 0).mean : NAN, now.mean);
        grid_bar(&grid, now.mean - then.mean, largest);
        grid_number(&grid, then.converged && now.converged);
    }
    grid_end(&grid, "Factor 1. In a red row the first or the latest estimate has not converged.");
}

static void list_triangle(Page *page, const Study *study)
{
    static const Column columns[] = {
        {.key = "panel"}, {.key = "date"}, {.key = "vintage"},   {.key = "factor"},
        {.key = "mean"},  {.key = "sd"},   {.key = "converged"}, {0},
    };
    Grid grid = grid_begin(page, "revisions", columns);
    FOR_EACH_RUN (first, study)
        for (const Run *later = first; first->ends_month && later < study->runs + study->n_runs;
             later++)
            for (int j = 0;
                 later->ends_month && later->panel == first->panel && j < later->n_factors; j++) {
                const FactorEstimate estimate = run_factor(later, first->period, j);
                grid_text(&grid, PANEL_NAMES[first->panel]);
                grid_text(&grid, run_date(first, first->period).text);
                grid_text(&grid, vintage_text(later->vintage).text);
                GRID_NUMBERS(&grid, j + 1, estimate.mean, estimate.sd, estimate.converged);
            }
    grid_end(&grid, "Every vintage's estimate of these months, for each factor and panel:");
}

bool has_revisions(const Findings *findings)
{
    const Study *study = &findings->study;
    FOR_EACH_FOLLOWED (run, study->runs, study)
        if (run != study->lead)
            return true;
    return false;
}

void section_revisions(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    page_print(page,
               "<p>Later vintages fill the ragged edge, revise the data and add months. They "
               "also standardise the series afresh, so one extreme month changes "
               "the unit of every estimate.%s</p>\n",
               study->by_day ? " Here each month's last vintage stands for it." : "");
    draw_revisions(page, findings, 0);
    list_months(page, study);
    if (study->n_factors > 1) {
        page_print(page, "<details><summary>The other factors</summary><div class=\"pair\">\n");
        for (int j = 1; j < study->n_factors; j++)
            draw_revisions(page, findings, j);
        page_print(page, "</div></details>\n");
    }
    list_triangle(page, study);
}
