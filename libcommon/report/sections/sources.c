/* What it takes to make the same numbers again, and whose work they rest on. */
#include "io/settings.h"
#include "io/tool.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

static void list_vintages(Page *page, const Study *study)
{
    static const Column columns[] = {
        {"vintage", "Vintage", COLUMN_TEXT, 0},
        {"from", "From", COLUMN_TEXT, 0},
        {"to", "To", COLUMN_TEXT, 0},
        {"unbalanced_series", "All series", COLUMN_NUMBER, 0},
        {"balanced_series", "Balanced", COLUMN_NUMBER, 0},
        {"checksum", "The file's checksum and size", COLUMN_TEXT, 0},
        {0},
    };
    page_print(page, "<details><summary>The vintages</summary>\n");
    Grid grid = grid_begin(page, "sources", columns);
    FOR_EACH_RUN (run, study) {
        if (run != study_first_of(study, run->vintage))
            continue;
        grid.hidden = study_hides(study, run);
        grid_text(&grid, vintage_text(run->vintage).text);
        grid_text(&grid, run_date(run, run->first).text);
        grid_text(&grid, run_date(run, run->period).text);
        for (PanelKind panel = 0; panel < N_PANELS; panel++) {
            const Run *own = study_find_vintage(study, run->vintage, panel);
            grid_number(&grid, own ? (double)own->n_series : NAN);
        }
        grid_text(&grid, run->origin.checksum ? run->origin.checksum : "");
    }
    grid_end(&grid, "");
    page_print(page, "</details>\n");
}

static void show_text(Page *page, const char *heading, const char *text)
{
    if (text)
        page_print(page, "<details><summary>%s</summary><pre>%s</pre></details>\n", heading, text);
}

void print_credits(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    page_print(
        page,
        "<footer><p>The estimates are by ragged %s, not by the authors of the method, Chan, Poon "
        "and Zhu (2023).</p>\n",
        RAGGED_VERSION);
    if (study->simulated)
        page_print(
            page,
            "<p>The data are SIMULATED. Any names and groups of real series are borrowed.</p>\n");
    const char *const credits[] = {findings->detail.panel->credit, findings->recessions.credit};
    for (size_t i = 0; i < COUNT_OF(credits); i++)
        if (credits[i])
            page_print(page, "<p>%s</p>\n", credits[i]);
    page_print(page, "</footer>\n");
}

void section_sources(Page *page, const Findings *findings)
{
    const Study *study = &findings->study;
    const Detail *detail = &findings->detail;
    char *settings = detail->settings ? settings_text(detail->settings, true) : NULL;
    show_text(page, study->lone ? "The settings" : "The settings of the latest run", settings);
    show_text(page, study->lone ? "The commands" : "Its commands", detail->history);
    free(settings);
    if (!study->lone)
        list_vintages(page, study);
    else if (study->lead->origin.checksum)
        show_text(page, "The data file's checksum and size", study->lead->origin.checksum);
}
