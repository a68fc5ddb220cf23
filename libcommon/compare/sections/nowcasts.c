/* The nowcasts side by side. */
#include "compare/sections/sections.h"

#include <stdlib.h>

/* Each vintage's nowcast of the target's next period. */
static void draw_target(Page *page, const Comparison *comparison)
{
    const NowcastContrasts *contrasts = &comparison->nowcasts;
    const NowcastContrast *headline = contrasts->headline;
    ContrastPoint *points = NEW(ContrastPoint, contrasts->count);
    const RunPair *last = NULL;
    int count = 0;
    for (const NowcastContrast *item = contrasts->items; item < contrasts->items + contrasts->count;
         item++) {
        const Run *run = item->runs->of[SIDE_A];
        if (item->series != headline->series || item->runs == last ||
            run->panel != headline->runs->of[SIDE_A]->panel)
            continue;
        points[count++] = (ContrastPoint){vintage_position(run),
                                          phrase("%s", vintage_label(run).text), &item->contrast};
        last = item->runs;
    }
    if (count > 1) {
        const Phrase title = phrase("Nowcasts of %s", phrase_short(headline->series, 40).text);
        Plot plot = plot_begin(page, (Figure){"target", title.text, headline->units.words,
                                              POINT_COLUMNS, PLOT_WIDE, 240});
        plot_contrasts(&plot, points, count, &comparison->pairs);
        plot_end(&plot, "Each vintage's nowcast of the period that was due next, with 68% bands.");
    }
    free(points);
}

void compare_nowcasts(Page *page, const Comparison *comparison)
{
    static const Column columns[] = {
        RUNS_COLUMNS,
        {"series", "Series", COLUMN_TEXT, 0},
        {"period", "Period", COLUMN_TEXT, 0},
        CONTRAST_COLUMNS(-3),
        {"units", "Units", COLUMN_TEXT, 0},
        {0},
    };
    const NowcastContrasts *contrasts = &comparison->nowcasts;
    if (contrasts->unlike)
        page_print(page, "<p>Left out are %d whose series the two transform differently.</p>\n",
                   contrasts->unlike);
    if (contrasts->count == 0) {
        page_print(page, "<p>They have no nowcast in common.</p>\n");
        return;
    }
    if (contrasts->headline)
        draw_target(page, comparison);
    Grid grid = grid_begin(page, "nowcasts", columns);
    for (const NowcastContrast *item = contrasts->items; item < contrasts->items + contrasts->count;
         item++) {
        grid.hidden = item->runs != comparison->pairs.lead;
        grid.flagged = !item->contrast.of[SIDE_A].converged || !item->contrast.of[SIDE_B].converged;
        grid_runs(&grid, item->runs);
        grid_text(&grid, item->series);
        grid_text(&grid, item->period.text);
        grid_contrast(&grid, &item->contrast);
        grid_text(&grid, item->units.words);
    }
    grid_end(&grid, "The latest pair's posterior means of all that is not yet published, the "
                    "targets first. Rows in red have not converged. The file has every vintage.");
}
