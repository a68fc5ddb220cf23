/* Past nowcasts against later releases, and against an AR(2). */
#include "report/sections/sections.h"

static double score(const Scores *scores, int row, ScoreMeasure measure, ScoreMethod method)
{
    return scores->measure[measure][row * SCORE_METHODS + method];
}

/* Whether a second sample leaves nothing out. */
static bool repeats(const Scores *scores, ScoreSample sample, int series)
{
    return sample != SCORE_ALL_MONTHS &&
           scores->count[scores_row(scores, sample, series)] ==
               scores->count[scores_row(scores, SCORE_ALL_MONTHS, series)];
}

static void give_verdict(Page *page, const Scores *scores, ScoreSample sample)
{
    const int row = scores_row(scores, sample, 0);
    if (scores->count[row] == 0 || repeats(scores, sample, 0))
        return;
    page_print(
        page,
        " Over %s nowcasts (%s), the model's RMSE is <b>%s</b> times the AR(2)'s and its CRPS "
        "<b>%s</b> times.",
        phrase_number(scores->count[row], 0).text, scores->samples.items[sample],
        phrase_number(score(scores, row, SCORE_RMSE, SCORE_MODEL) /
                          score(scores, row, SCORE_RMSE, SCORE_AR2),
                      2)
            .text,
        phrase_number(score(scores, row, SCORE_CRPS, SCORE_MODEL) /
                          score(scores, row, SCORE_CRPS, SCORE_AR2),
                      2)
            .text);
}

/* The pooled scores, or those of each series or horizon. */
static void list_scores(Page *page, const Findings *findings, const Scores *scores, bool pooled)
{
    const bool by_series = scores->key == SCORE_BY_SERIES;
    const int first = by_series && !pooled;
    const Column columns[] = {
        {SCORE_KEY_NAMES[scores->key],
         pooled      ? NULL
         : by_series ? "Series"
                     : "Horizon",
         COLUMN_TEXT, 0},
        {"sample", "Sample", pooled ? COLUMN_TEXT : COLUMN_PROSE, 0},
        {"count", "Nowcasts", COLUMN_NUMBER, 0},
        {"unconverged", pooled ? "Not converged" : NULL, COLUMN_NUMBER, 0},
        {"model_rmse", "RMSE", COLUMN_NUMBER, 2},
        {"ar2_rmse", "RMSE, AR(2)", COLUMN_NUMBER, 2},
        {"model_crps", "CRPS", COLUMN_NUMBER, 2},
        {"ar2_crps", "CRPS, AR(2)", COLUMN_NUMBER, 2},
        {"model_coverage68", "In 68% band", COLUMN_NUMBER, 2},
        {"ar2_coverage68", "In 68%, AR(2)", COLUMN_NUMBER, 2},
        {"model_coverage90", "In 90% band", COLUMN_NUMBER, 2},
        {"ar2_coverage90", "In 90%, AR(2)", COLUMN_NUMBER, 2},
        {0},
    };
    const Phrase name =
        pooled ? phrase("scores") : phrase("scores-by-%s", SCORE_KEY_NAMES[scores->key]);
    Grid grid = grid_begin(page, name.text, columns);
    for (int series = first; series < (pooled ? 1 : scores->series.count); series++)
        for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++) {
            const int row = scores_row(scores, sample, series);
            grid.hidden = scores->count[row] == 0 || repeats(scores, sample, series);
            const char *key = scores->series.items[series];
            grid_described(&grid, key, by_series ? series_description(findings, key) : "");
            grid_text(&grid, scores->samples.items[sample]);
            GRID_NUMBERS(&grid, scores->count[row], scores->unconverged[row]);
            for (ScoreMeasure measure = 0; measure < SCORE_MEASURES; measure++)
                GRID_NUMBERS(&grid, score(scores, row, measure, SCORE_MODEL),
                             score(scores, row, measure, SCORE_AR2));
        }
    grid_end(&grid, "Errors are in each series' standard deviations. Lower RMSE and CRPS are "
                    "better; an honest band holds its stated share of outcomes.");
}

static bool has_monthly_record(const Findings *findings)
{
    return findings->scores && findings->scores->count[0] > 0;
}

static void show_monthly_record(Page *page, const Findings *findings)
{
    const Scores *scores = findings->scores, *by_horizon = findings->scores_by_horizon;
    page_print(page, "<p>Each vintage's estimates of its unpublished values are compared with the "
                     "first later release, and with an AR(2) fitted to the same vintage.");
    for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++)
        give_verdict(page, scores, sample);
    page_print(page, " Below 1 favours the model.</p>\n");
    list_scores(page, findings, scores, true);
    page_print(page, "<details><summary>By horizon and by series</summary>\n");
    if (by_horizon && by_horizon->series.count > 1)
        list_scores(page, findings, by_horizon, false);
    list_scores(page, findings, scores, false);
    page_print(page, "</details>\n");
}

bool has_scores(const Findings *findings)
{
    return findings->scores_failure || has_monthly_record(findings) || has_period_record(findings);
}

void section_scores(Page *page, const Findings *findings)
{
    if (findings->scores_failure) {
        page_print(page, "<p class=\"warning\">The nowcasts could not be scored. %s</p>\n",
                   findings->scores_failure);
        return;
    }
    const bool led = has_headline_record(findings);
    if (led) {
        show_headline_record(page, findings);
        page_print(page, "<details><summary>Every horizon, the calibration of the bands, and the "
                         "other series</summary>\n");
    }
    show_period_record(page, findings);
    if (has_period_record(findings) && has_monthly_record(findings))
        page_print(page, "<h3>The other series</h3>\n");
    if (has_monthly_record(findings))
        show_monthly_record(page, findings);
    page_print(page, led ? "</details>\n" : "");
}
