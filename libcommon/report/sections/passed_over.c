/* A reading of the largest shock that is heavier than the one reported, on factor 1's figures. */
#include "report/sections/sections.h"

#include <math.h>

#define LEGEND "heavier reading, with its log odds"
#define LINE_STYLE "with linespoints dt 2 pt 6 ps 0.6*mark lw 1.4 lc rgb " PLOT_AMBER
#define LABEL_STYLE                                                                                \
    "using 1:2:(sprintf($3 < 1 ? '%.1f' : '%.0f', $3)) with labels offset 0,-0.9 tc "              \
    "rgb " PLOT_AMBER

static bool passes_over(const Run *run)
{
    return run && !run->failure && run->modes.passed_over.log_odds > 0;
}

void draw_passed_over_in_real_time(Plot *plot, const Study *study)
{
    for (int layer = 0; layer < 2; layer++) {
        plot_layer(plot, layer ? LABEL_STYLE : LINE_STYLE, layer ? NULL : LEGEND);
        for (PanelKind panel = 0; panel < N_PANELS; panel++)
            FOR_EACH_RUN (run, study) {
                if (run->panel != panel || !run->ends_month || !passes_over(run))
                    continue;
                const PassedOver *other = &run->modes.passed_over;
                if (!passes_over(study_find(study, run->vintage.month - 1, panel)))
                    plot_break(plot);
                PLOT_ROW(plot, run_position(run, run->period), other->latest, other->log_odds);
            }
    }
}

void draw_passed_over_path(Plot *plot, const Run *run, int from)
{
    const PassedOver *other = &run->modes.passed_over;
    const int *days = run->summary->factor->axes[0].days;
    int first = 0;
    while (days && first < run->n_periods && days[first] != other->first_day)
        first++;
    const int end = (int)fmin(first + other->periods, run->summary->latest + 1);
    for (int layer = 0; days && layer < 2; layer++) {
        plot_layer(plot, layer ? LABEL_STYLE : LINE_STYLE, layer ? NULL : LEGEND);
        for (int t = layer ? end - 1 : first; t < end; t++)
            if (t >= first && t >= from)
                PLOT_ROW(plot, run_position(run, run_period_at(run, t)), other->path[t - first],
                         other->log_odds);
    }
}

void explain_passed_over(Page *page, const Study *study)
{
    const Run *most = NULL;
    int count = 0;
    FOR_EACH_RUN (run, study)
        if (passes_over(run)) {
            count++;
            if (!most || run->modes.passed_over.log_odds > most->modes.passed_over.log_odds)
                most = run;
        }
    if (!most)
        return;
    page_print(
        page,
        "<p class=\"warning\">The largest shock in the data has two readings. In the common one "
        "factor 1 follows its anchor; in the idiosyncratic one the shock falls on the series' "
        "own errors. These results are restricted to the %s reading. ",
        most->modes.restriction);
    if (study->n_finished > 1)
        page_print(
            page,
            "In %d of %d runs the model gives the other more weight, by log odds of up to %s.",
            count, study->n_finished, phrase_number(most->modes.passed_over.log_odds, -2).text);
    else
        page_print(page, "The model gives the other more weight, by log odds of about %s.",
                   phrase_number(most->modes.passed_over.log_odds, -2).text);
    page_print(page, " <code>--reading weighed</code> counts both.</p>\n");
}
