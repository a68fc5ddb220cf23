/* The first screen: the questions that follow a release, each answered in a line or two. */
#include "report/sections/sections.h"

void begin_card(Page *page, const char *question, const char *answer)
{
    page_print(page, "<div class=\"card\"><h2>%s</h2><p class=\"big\">%s</p>\n", question, answer);
}

static void where_we_are(Page *page, const Findings *findings)
{
    const Run *lead = findings->study.lead;
    const FactorEstimate now = run_factor(lead, lead->period, 0);
    begin_card(page, "Where are we?", phrase_signed(now.mean, 2).text);
    page_print(page, "<p>Factor 1 in %s, with a 68%% band of %s.",
               run_date_in_words(lead, lead->period).text,
               phrase_interval(now.low, now.high, 2).text);
    if (lead->modes.adrift[0])
        page_print(page, " <b>Its sign is not identified.</b>");
    else if (lead->method.anchors.count)
        page_print(page, " It is in %s; 0 is average.", factor_unit(findings, 0).text);
    page_print(page, "%s</p></div>\n", now.converged ? "" : " This estimate has not converged.");
}

static void what_changed(Page *page, const Findings *findings)
{
    const Run *lead = findings->study.lead;
    if (findings->news) {
        const NowcastMove move = move_of_entry(findings->news, 0, FACTOR_UNITS);
        card_change(page, &move, findings->news->old_vintage, "changed");
        return;
    }
    const double before = run_factor(lead, lead->period - lead->step, 0).mean;
    begin_card(page, "What changed?",
               phrase_signed(run_factor(lead, lead->period, 0).mean - before, 2).text);
    page_print(page, "<p>Factor 1 since %s, which is now put at %s.</p></div>\n",
               run_date_in_words(lead, lead->period - lead->step).text,
               phrase_signed(before, 2).text);
}

static void whether_converged(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    const Run *lead = study->lead;
    int factors = 0, runs = 0;
    for (int j = 0; j < lead->n_factors; j++)
        factors += run_factor(lead, lead->period, j).converged;
    FOR_EACH_RUN (run, study)
        runs += !run->failure && run_converged(run);
    begin_card(page, "Has the sampler converged?",
               phrase("%d of %d", factors, lead->n_factors).text);
    page_print(page, "<p>factors have converged in the latest %s.", lead->unit);
    if (study->n_runs > 1)
        page_print(page, " All did in %d of the study's %d runs.", runs, study->n_runs);
    page_print(page, "</p></div>\n");
}

void show_first_factor(Page *page, const Findings *findings)
{
    page_print(page, "<div class=\"cards\">\n");
    where_we_are(page, findings);
    what_changed(page, findings);
    whether_converged(page, findings);
    page_print(page, "</div>\n");
    if (has_paths(findings))
        draw_realtime_path(page, findings, 0, PLOT_WIDE);
    else
        draw_recent(page, findings, 0);
    explain_passed_over(page, &findings->study);
}

static void show_nowcast(Page *page, const Findings *findings)
{
    page_print(page, "<div class=\"cards\">\n");
    card_nowcast(page, findings);
    (findings->prospects.scenario ? card_difference : card_nowcast_change)(page, findings);
    card_fall(page, findings);
    if (has_headline_record(findings))
        card_record(page, findings);
    page_print(page, "</div>\n");
    draw_fan(page, findings);
}

void section_headlines(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    if (study->n_finished < study->n_runs)
        page_print(page,
                   "<p class=\"warning\"><a href=\"#failed\">%d of %d runs failed</a> and are left "
                   "out.%s</p>\n",
                   study->n_runs - study->n_finished, study->n_runs,
                   vintage_compare(study->runs[study->n_runs - 1].vintage, study->lead->vintage) > 0
                       ? " The newest vintage is among them, so this is not the latest estimate."
                       : "");
    if (study->lead->update.refit_due)
        page_print(page, "<p class=\"warning\" id=\"refit\"><b>A refit is due</b>: %s.</p>\n",
                   study->lead->update.refit_due);
    if (study->pseudo_real_time)
        page_print(
            page, "<p class=\"warning\" id=\"pseudo\"><b>Pseudo real time.</b> Each vintage is a "
                  "later file, cut back by each series' publication delay. Its values were revised "
                  "since, so the record may be better than it would have been at the time.</p>\n");
    if (findings->prospects.scenario)
        name_scenario(page, &findings->prospects);
    (findings->path.headline ? show_nowcast : show_first_factor)(page, findings);
    list_outlook(page, findings);
    list_other_targets(page, findings);
}
