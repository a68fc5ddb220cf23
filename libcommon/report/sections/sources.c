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
        grid_text(&grid, month_text(run->vintage).text);
        grid_text(&grid, month_text(run_month_at(run, 0)).text);
        grid_text(&grid, month_text(run->month).text);
        for (PanelKind panel = 0; panel < N_PANELS; panel++) {
            const Run *own = study_find(study, run->vintage, panel);
            grid_number(&grid, own ? (double)own->n_series : NAN);
        }
        grid_text(&grid, run->checksum ? run->checksum : "");
    }
    grid_end(&grid, "");
    page_print(page, "</details>\n");
}

static void show_text(Page *page, const char *heading, const char *text)
{
    if (text)
        page_print(page, "<details><summary>%s</summary><pre>%s</pre></details>\n", heading, text);
}

void section_sources(Page *page, const Findings *findings)
{
    page_print(
        page,
        "<p>The model is the dynamic factor model with stochastic volatility of Chan, Poon and "
        "Zhu (2023), <i>Journal of Econometrics</i> 236(1), section 4.2, under the settings "
        "below. The estimates are by ragged %s, not by those authors.</p>\n<p>%s The groups of "
        "series are those of McCracken and Ng (2016).</p>\n",
        RAGGED_VERSION,
        findings->study.simulated
            ? "The data are SIMULATED from that model; a few series borrow FRED-MD's names."
            : "FRED-MD is published by the Federal Reserve Bank of St. Louis. Some of its "
              "series are under third parties' copyright.");
    const Detail *detail = &findings->detail;
    char *settings = detail->settings ? settings_text(detail->settings, true) : NULL;
    show_text(page, "The settings of the latest run", settings);
    show_text(page, "Its commands", detail->history);
    free(settings);
    list_vintages(page, &findings->study);
}
