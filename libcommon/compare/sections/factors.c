/* The factors side by side. */
#include "compare/sections/sections.h"

#include <stdlib.h>

static void grid_factor(Grid *grid, const Run *run, int factor)
{
    const Phrase anchor = phrase("%s%s", phrase_short(factor_anchor(run, factor), 24).text,
                                 run->modes.adrift[factor] ? " (sign not identified)" : "");
    grid_described(grid, phrase("%d", factor + 1).text, anchor.text);
    grid_text(grid, factor_anchor(run, factor));
}

static void list_pairs(Page *page, const FactorContrasts *contrasts, const RunPair *lead)
{
    static const Column columns[] = {
        {"factor_a", "A's factor", COLUMN_TEXT, 0},
        {.key = "anchor_a"},
        {"factor_b", "B's factor", COLUMN_TEXT, 0},
        {.key = "anchor_b"},
        {"paired_by", "Paired by", COLUMN_TEXT, 0},
        {"correlation", "Correlation", COLUMN_NUMBER, 3},
        TALLY_COLUMNS,
        {0},
    };
    Grid grid = grid_begin(page, "pairs", columns);
    for (const FactorPair *pair = contrasts->pairs; pair < contrasts->pairs + contrasts->n_pairs;
         pair++) {
        for (Side side = 0; side < N_SIDES; side++)
            grid_factor(&grid, lead->of[side], pair->of[side]);
        grid_text(&grid, pair->by_anchor ? "anchor" : "correlation");
        grid_number(&grid, pair->correlation);
        grid_tally(&grid, &pair->tally);
    }
    grid_end(&grid, "Over every period of the latest pair of runs, and the last of the others.");
}

static void list_correlations(Page *page, const FactorContrasts *contrasts, const RunPair *lead)
{
    const int rows = lead->of[SIDE_A]->n_factors, count = lead->of[SIDE_B]->n_factors;
    Arena arena = {0};
    Column *columns = ARENA_NEW(&arena, Column, count + 3);
    columns[0] = (Column){"factor_a", "A's factor", COLUMN_TEXT, 0};
    columns[1] = (Column){.key = "anchor_a"};
    for (int j = 0; j < count; j++)
        columns[2 + j] = (Column){arena_format(&arena, "b%d", j + 1),
                                  arena_format(&arena, "B's %d", j + 1), COLUMN_NUMBER, 2};
    page_print(page, "<details><summary>Each factor's correlation with each of the other's"
                     "</summary>\n");
    Grid grid = grid_begin(page, "correlations", columns);
    for (int i = 0; i < rows; i++) {
        grid_factor(&grid, lead->of[SIDE_A], i);
        grid_numbers(&grid, contrasts->correlation + (size_t)i * count, count);
    }
    grid_end(&grid, "Of the posterior means in the latest pair of runs.");
    page_print(page, "</details>\n");
    arena_free(&arena);
}

static void list_contrasts(Page *page, const FactorContrasts *contrasts, const RunPair *lead)
{
    static const Column columns[] = {
        RUNS_COLUMNS,
        {"factor_a", "A's factor", COLUMN_TEXT, 0},
        {"factor_b", "B's", COLUMN_TEXT, 0},
        {"period", "Period", COLUMN_TEXT, 0},
        CONTRAST_COLUMNS(3),
        {0},
    };
    Grid grid = grid_begin(page, "factors", columns);
    for (const FactorContrast *item = contrasts->items; item < contrasts->items + contrasts->count;
         item++) {
        grid.hidden = item->runs != lead || !item->latest;
        grid.flagged = !item->contrast.of[SIDE_A].converged || !item->contrast.of[SIDE_B].converged;
        grid_runs(&grid, item->runs);
        for (Side side = 0; side < N_SIDES; side++)
            grid_text(&grid, phrase("%d", item->factors->of[side] + 1).text);
        grid_text(&grid, run_date(item->runs->of[SIDE_A], item->period).text);
        grid_contrast(&grid, &item->contrast);
    }
    grid_end(&grid, "The latest period. Rows in red have not converged. The file has all that was "
                    "compared.");
}

/* In real time, each run's latest period; otherwise the leading runs' last ten years. */
static void draw_pair(Page *page, const Comparison *comparison, const FactorPair *pair,
                      bool real_time)
{
    enum { MONTHS_SHOWN = 120 };
    const FactorContrasts *contrasts = &comparison->factors;
    const RunPair *lead = comparison->pairs.lead;
    const Run *run = lead->of[SIDE_A];
    ContrastPoint *points = NEW(ContrastPoint, contrasts->count);
    int count = 0;
    for (const FactorContrast *item = contrasts->items; item < contrasts->items + contrasts->count;
         item++) {
        const double month =
            real_time ? vintage_position(item->runs->of[SIDE_A]) : run_position(run, item->period);
        const bool shown =
            real_time ? item->latest && item->runs->of[SIDE_A]->panel == run->panel
                      : item->runs == lead && month > run_position(run, run->period) - MONTHS_SHOWN;
        if (item->factors == pair && shown)
            points[count++] =
                (ContrastPoint){month,
                                real_time ? phrase("%s", vintage_label(item->runs->of[SIDE_A]).text)
                                          : run_date(run, item->period),
                                &item->contrast};
    }
    if (count > 1) {
        const int a = pair->of[SIDE_A] + 1, b = pair->of[SIDE_B] + 1;
        const Phrase name = a == b ? phrase("Factor %d", a) : phrase("A's factor %d, B's %d", a, b);
        Plot plot = plot_begin(
            page,
            (Figure){phrase("%s-%d", real_time ? "realtime" : "factor", a).text,
                     phrase("%s%s", name.text, real_time ? " in real time" : "").text,
                     "standard deviations of A's anchor", POINT_COLUMNS, PLOT_HALF, PLOT_HEIGHT});
        plot.by_quarter = run->frequency == QUARTERLY;
        plot_contrasts(&plot, points, count, &comparison->pairs);
        plot_end(&plot, phrase("%s, with 68%% bands.%s",
                               real_time ? "By vintage, its latest period"
                                         : "Up to ten years of the latest pair",
                               pair->by_anchor ? "" : " B's is rescaled.")
                            .text);
    }
    free(points);
}

void compare_factors(Page *page, const Comparison *comparison)
{
    const FactorContrasts *contrasts = &comparison->factors;
    const RunPair *lead = comparison->pairs.lead;
    page_print(page,
               "<p>Factors with the same anchor, the series that fixes their sign and scale, are "
               "compared as they are. Those with other anchors are paired by correlation, the "
               "closest first and down to %g, "
               "and B's is then given the sign, mean and spread of A's. Such a pair goes before "
               "one that shares an anchor but is less alike than that.%s</p>\n",
               LEAST_CORRELATION,
               contrasts->n_pairs
                   ? ""
                   : " Here that gives no pair: the calendars differ, or no two factors "
                     "are alike.");
    if (contrasts->n_pairs) {
        list_pairs(page, contrasts, lead);
        page_print(page, "<div class=\"pair\">\n");
        for (int k = 0; k < contrasts->n_pairs; k++) {
            draw_pair(page, comparison, &contrasts->pairs[k], false);
            draw_pair(page, comparison, &contrasts->pairs[k], true);
        }
        page_print(page, "</div>\n");
        list_contrasts(page, contrasts, lead);
    }
    list_correlations(page, contrasts, lead);
}
