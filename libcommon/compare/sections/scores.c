/* The scores on the nowcasts that both sides made. */
#include "compare/sections/sections.h"

#include <string.h>

void compare_scores(Page *page, const Comparison *comparison)
{
    static const Column columns[] = {
        {"series", "Series", COLUMN_TEXT, 0},
        {"horizon", "Horizon", COLUMN_PROSE, 0},
        {"sample", "Sample", COLUMN_PROSE, 0},
        {"count", "Nowcasts", COLUMN_NUMBER, 0},
        {"periods", "Periods", COLUMN_NUMBER, 0},
        {"rmse_a", "RMSE A", COLUMN_NUMBER, -3},
        {"rmse_b", "RMSE B", COLUMN_NUMBER, -3},
        {.key = "dm"},
        {"dm_p", "p", COLUMN_NUMBER, 3},
        {"crps_a", "CRPS A", COLUMN_NUMBER, -3},
        {"crps_b", "CRPS B", COLUMN_NUMBER, -3},
        {.key = "crps_dm"},
        {"crps_dm_p", "p", COLUMN_NUMBER, 3},
        {"coverage68_a", "In A's 68% band, %", COLUMN_SHARE, 0},
        {"coverage68_b", "In B's, %", COLUMN_SHARE, 0},
        {0},
    };
    const Accuracy *accuracy = &comparison->accuracy;
    if (accuracy->unlike)
        page_print(page, "<p>Left out are %d nowcasts whose outcomes differ in the two.</p>\n",
                   accuracy->unlike);
    if (accuracy->absence) {
        page_print(page, "<p>%s</p>\n", accuracy->absence);
        return;
    }
    page_print(page, "<p>Only the nowcasts that both made are scored. The root mean squared error "
                     "(RMSE) judges the mean, and the continuous ranked probability score (CRPS) "
                     "the whole distribution; lower is better. Each p is that of a Diebold-Mariano "
                     "test of equal accuracy, in which a period counts once.</p>\n");
    const NowcastContrast *target = comparison->nowcasts.headline;
    Grid grid = grid_begin(page, "scores", columns);
    for (int i = 0; i < accuracy->count; i++) {
        const Contest *contest = &accuracy->items[i];
        const AccuracyTest squared = contest->test[LOSS_SQUARED], crps = contest->test[LOSS_CRPS];
        /* Of the other series, the page has only the totals. */
        grid.hidden = contest->series && !contest->is_total &&
                      !(target && strcmp(contest->series, target->series) == 0);
        grid_text(&grid, contest->series ? contest->series : "all series");
        grid_text(&grid, contest->horizon);
        grid_text(&grid, contest->sample);
        GRID_NUMBERS(&grid, contest->nowcasts, contest->periods);
        grid_numbers(&grid, contest->rmse, N_SIDES);
        GRID_NUMBERS(&grid, squared.statistic, squared.p_value);
        grid_numbers(&grid, contest->crps, N_SIDES);
        GRID_NUMBERS(&grid, crps.statistic, crps.p_value);
        grid_numbers(&grid, contest->coverage68, N_SIDES);
    }
    grid_end(&grid, "A named series is in the units of its report's scores. All series are pooled "
                    "in their standard deviations. The file has every series by horizon.");
}
