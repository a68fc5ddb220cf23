/* Past nowcasts against later releases, and against an AR(2). */
#include "report/sections/sections.h"

static double score(const Scores *scores, int row, ScoreMeasure measure, ScoreMethod method)
{
    return scores->measure[measure][row * SCORE_METHODS + method];
}

static void give_verdict(Page *page, const Scores *scores, ScoreSample sample)
{
    const int row = scores_row(scores, sample, 0);
    if (scores->count[row] == 0)
        return;
    page_print(
        page,
        " Over %d nowcasts (%s), the model's RMSE is <b>%s</b> times the AR(2)'s and its CRPS "
        "<b>%s</b> times.",
        scores->count[row], scores->samples.items[sample],
        phrase_number(score(scores, row, SCORE_RMSE, SCORE_MODEL) /
                          score(scores, row, SCORE_RMSE, SCORE_AR2),
                      2)
            .text,
        phrase_number(score(scores, row, SCORE_CRPS, SCORE_MODEL) /
                          score(scores, row, SCORE_CRPS, SCORE_AR2),
                      2)
            .text);
}

/* The pooled scores, or those of each series. */
static void list_scores(Page *page, const Scores *scores, bool pooled)
{
    const Column columns[] = {
        {"series", pooled ? NULL : "Series", COLUMN_TEXT, 0},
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
    Grid grid = grid_begin(page, pooled ? "scores" : "scores-by-series", columns);
    for (int series = pooled ? 0 : 1; series < (pooled ? 1 : scores->series.count); series++)
        for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++) {
            const int row = scores_row(scores, sample, series);
            grid.hidden = scores->count[row] == 0;
            grid_text(&grid, scores->series.items[series]);
            grid_text(&grid, scores->samples.items[sample]);
            GRID_NUMBERS(&grid, scores->count[row], scores->unconverged[row]);
            for (ScoreMeasure measure = 0; measure < SCORE_MEASURES; measure++)
                GRID_NUMBERS(&grid, score(scores, row, measure, SCORE_MODEL),
                             score(scores, row, measure, SCORE_AR2));
        }
    grid_end(&grid, "Errors are in each series' standard deviations. Lower RMSE and CRPS are "
                    "better; an honest band holds its stated share of outcomes.");
}

void section_scores(Page *page, const Findings *findings)
{
    const Scores *scores = findings->scores;
    if (findings->scores_failure) {
        page_print(page, "<p class=\"warning\">The nowcasts could not be scored. %s</p>\n",
                   findings->scores_failure);
        return;
    }
    if (!scores || scores->count[0] == 0) {
        page_print(page, "<p>No nowcast has been scored. That takes the unbalanced panel, and a "
                         "later vintage that publishes the value.</p>\n");
        return;
    }
    page_print(page, "<p>Each vintage's nowcasts of its ragged edge are compared with the first "
                     "later release, and with an AR(2) fitted to the same vintage.");
    for (ScoreSample sample = 0; sample < SCORE_SAMPLES; sample++)
        give_verdict(page, scores, sample);
    page_print(page, " Below 1 favours the model.</p>\n");
    list_scores(page, scores, true);
    page_print(page, "<details><summary>By series</summary>\n");
    list_scores(page, scores, false);
    page_print(page, "</details>\n");
}
