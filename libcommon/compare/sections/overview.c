/* The evidence for the verdict, and what was done differently. */
#include "compare/sections/sections.h"

void compare_overview(Page *page, const Comparison *comparison)
{
    static const Column columns[] = {{"what", "What", COLUMN_TEXT, 0}, TALLY_COLUMNS, {0}};
    const NowcastContrasts *nowcasts = &comparison->nowcasts;
    const Phrase target = phrase_short(nowcasts->headline ? nowcasts->headline->series : "", 30);
    const Phrase names[] = {{"factors"}, {"nowcasts"}, phrase("nowcasts of %s", target.text)};
    const Tally *tallies[] = {&comparison->factors.tally, &nowcasts->tally,
                              &nowcasts->target_tally};
    Grid grid = grid_begin(page, "overview", columns);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (tallies[i]->count) {
            grid_text(&grid, names[i].text);
            grid_tally(&grid, tallies[i]);
        }
    grid_end(&grid,
             "Monte Carlo error is the noise that another seed would bring to a posterior mean. "
             "Two seeds of one model typically differ by 1 error, and by more than 1.96, which is "
             "beyond it, in " SHARE_BY_CHANCE
             " of their estimates. The difference in posterior standard "
             "deviations (sd) says whether it matters.");
}

void compare_setup(Page *page, const Comparison *comparison)
{
    static const char *const KINDS[N_SETUP_KINDS] = {"stage", "file", "data", "setting"};
    static const Column columns[] = {
        {"kind", "Kind", COLUMN_TEXT, 0},
        {"name", "Name", COLUMN_PROSE, 0},
        {"a", "A", COLUMN_PROSE, 0},
        {"b", "B", COLUMN_PROSE, 0},
        {0},
    };
    const Setup *setup = &comparison->setup;
    if (setup->count == 0)
        page_print(page, "<p>Nothing that their files record.</p>\n");
    Grid grid = grid_begin(page, "setup", columns);
    for (int i = 0; i < setup->count; i++) {
        const SetupDifference *item = &setup->items[i];
        grid_text(&grid, KINDS[item->kind]);
        grid_text(&grid, item->name);
        grid_text(&grid, item->of[SIDE_A]);
        grid_text(&grid, item->of[SIDE_B]);
    }
    grid_end(&grid, "In the latest pair of runs; a blank is unset or unrecorded. Files are named "
                    "without their folders; those "
                    "whose contents differ, programs among them, are shown by a checksum.");
}
