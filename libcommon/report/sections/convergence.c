/* Whether each run's chains agree, and the runs that failed. */
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

static void list_failures(Page *page, const Study *study)
{
    static const Column columns[] = {
        {"vintage", "Vintage", COLUMN_TEXT, 0},
        {"panel", "Panel", COLUMN_TEXT, 0},
        {"message", "Message", COLUMN_PROSE, 0},
        {0},
    };
    page_print(page, "<h3 id=\"failed\">Runs that failed</h3>\n");
    Grid grid = grid_begin(page, "failures", columns);
    FOR_EACH_RUN (run, study)
        if (run->failure) {
            grid_text(&grid, vintage_text(run->vintage).text);
            grid_text(&grid, PANEL_NAMES[run->panel]);
            grid_text(&grid, run->failure);
        }
    grid_end(&grid, "Mend them and run the study again, which keeps the finished runs.");
}

/* Takes the names, and fills the next cell with them. */
static void list_in_cell(Grid *grid, Names *names, const char *separator)
{
    char *text = names_join(names, separator);
    grid_text(grid, text);
    free(text);
    names_free(names);
}

static Phrase part_of(int part, int whole)
{
    return whole ? phrase("%d of %d", part, whole) : phrase("–");
}

static double worst_rhat_at_any_date(const Run *run)
{
    double rhat = NAN;
    for (int i = 0; i < (run->summary->latest + 1) * run->n_factors; i++)
        rhat = fmax(rhat, run->summary->factor->rhat[i]);
    return rhat;
}

static void list_run(Grid *grid, const Run *run)
{
    Names unconverged = {0}, adrift = {0};
    double rhat = NAN, ess = NAN;
    for (int j = 0; j < run->n_factors; j++) {
        const FactorEstimate now = run_factor(run, run->period, j);
        rhat = fmax(rhat, now.rhat);
        ess = fmin(ess, now.ess);
        if (!now.converged)
            names_add(&unconverged, phrase("%d", j + 1).text);
        if (run->modes.adrift[j])
            names_add(&adrift, phrase("%d", j + 1).text);
    }
    grid->flagged = unconverged.count > 0;
    grid_text(grid, vintage_text(run->vintage).text);
    grid_text(grid, PANEL_NAMES[run->panel]);
    GRID_NUMBERS(grid, rhat, ess);
    list_in_cell(grid, &unconverged, " ");
    grid_number(grid, run->quantities ? 100.0 * run->unconverged / run->quantities : NAN);
    list_in_cell(grid, &adrift, " ");
    GRID_NUMBERS(grid, run->method.thin ? (double)run->method.thin : NAN, run->modes.found,
                 run->modes.sampled, run->modes.readings, run->modes.crossings,
                 run->modes.crossings_made);
    grid_text(grid, part_of(run->modes.sampled, run->modes.found).text);
    grid_text(grid, part_of(run->modes.crossings_made, run->modes.crossings).text);
    grid_number(grid, worst_rhat_at_any_date(run));
}

#define OF_RUNS                                                                                    \
    "The worst R-hat, the least effective sample size (ESS) and the list of factors "              \
    "concern the latest date; the percentage is of all the run's quantities that did not "         \
    "converge."
#define OF_SEARCH                                                                                  \
    " Chains start in the best of the modes that a search found, so R-hat cannot vouch "           \
    "for a mode that it missed. The sample's largest shock may have several readings, as common "  \
    "or as the series' own; a crossing takes a chain from one to another."

static void list_runs(Page *page, const Study *study)
{
    const bool searched = study->searched;
    bool crossed = searched;
    FOR_EACH_RUN (run, study)
        crossed |= run->modes.crossings > 0;
    const Column columns[] = {
        {"vintage", study->lone ? NULL : "Vintage", COLUMN_TEXT, 0},
        {"panel", study->lone ? NULL : "Panel", COLUMN_TEXT, 0},
        {"worst_rhat", "Worst R-hat", COLUMN_NUMBER, 3},
        {"least_ess", "Least ESS", COLUMN_NUMBER, 0},
        {"unconverged_factors", "Not converged", COLUMN_TEXT, 0},
        {"unconverged_percent", "% of all", COLUMN_NUMBER, 1},
        {"off_anchor", searched ? "Off anchor" : NULL, COLUMN_TEXT, 0},
        {"thin", "Thin", COLUMN_NUMBER, 0},
        {"modes_found", NULL, COLUMN_NUMBER, 0},
        {"modes_sampled", NULL, COLUMN_NUMBER, 0},
        {"readings", crossed ? "Shock readings" : NULL, COLUMN_NUMBER, 0},
        {"crossings_tried", NULL, COLUMN_NUMBER, 0},
        {"crossings_made", NULL, COLUMN_NUMBER, 0},
        {NULL, searched ? "Modes sampled" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {NULL, crossed ? "Crossings made" : GRID_NOWHERE, COLUMN_NUMBER, 0},
        {"worst_rhat_any_date", "Factors' worst R-hat, any date", COLUMN_NUMBER, 3},
        {0},
    };
    Grid grid = grid_begin(page, "convergence", columns);
    FOR_EACH_RUN (run, study)
        if (!run->failure) {
            grid.hidden = study_hides(study, run);
            list_run(&grid, run);
        }
    grid_end(&grid, searched ? OF_RUNS OF_SEARCH : OF_RUNS);
}

static void list_chains(Grid *grid, const Run *run, int factor)
{
    const FactorEstimate now = run_factor(run, run->period, factor);
    Names means = {0};
    for (int c = 0; c < run->chains; c++)
        names_add(&means, phrase_signed(run->chain_mean[c * run->n_factors + factor], 2).text);
    grid_text(grid, vintage_text(run->vintage).text);
    grid_text(grid, PANEL_NAMES[run->panel]);
    GRID_NUMBERS(grid, factor + 1, now.rhat, now.mean);
    list_in_cell(grid, &means, "\u2003");
}

static void list_unconverged(Page *page, const Study *study)
{
    const Column columns[] = {
        {"vintage", study->lone ? NULL : "Vintage", COLUMN_TEXT, 0},
        {"panel", study->lone ? NULL : "Panel", COLUMN_TEXT, 0},
        {"factor", "Factor", COLUMN_NUMBER, 0},
        {"rhat", "R-hat", COLUMN_NUMBER, 3},
        {"mean", "Pooled mean", COLUMN_NUMBER, 2},
        {"chain_means", "Each chain's mean", COLUMN_TEXT, 0},
        {0},
    };
    page_print(page, "<details><summary>Each chain's value, where they disagree</summary>\n");
    Grid grid = grid_begin(page, "unconverged", columns);
    FOR_EACH_RUN (run, study)
        for (int j = 0; j < run->n_factors; j++)
            if (!run_factor(run, run->period, j).converged) {
                grid.hidden = study_hides(study, run);
                list_chains(&grid, run, j);
            }
    grid_end(&grid, "Where the means are far apart, the pooled mean reflects where the chains "
                    "started. Close ones only need more draws.");
    page_print(page, "</details>\n");
}

void section_convergence(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    int converged = 0;
    FOR_EACH_RUN (run, study)
        converged += !run->failure && run_converged(run);
    page_print(page,
               "<p>An estimate has converged if its chains agree, with an R-hat below %g. In the "
               "latest %s ",
               study->lead->method.rhat_limit, study->lead->unit);
    if (study->n_runs > 1)
        page_print(page, "every factor did so in <b>%d of %d</b> finished runs.</p>\n", converged,
                   study->n_finished);
    else
        page_print(page, "<b>%s factor</b> did so.</p>\n", converged ? "every" : "not every");
    if (study_hides(study, study->runs))
        page_print(page, "<p>The tables show the latest days; their files have all.</p>\n");
    list_runs(page, study);
    if (converged < study->n_finished)
        list_unconverged(page, study);
    draw_inefficiency(page, study);
    if (study->n_finished < study->n_runs)
        list_failures(page, study);
}
