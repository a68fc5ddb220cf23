#include "study/kinds.h"

#include "base/include_file.h"

#include <string.h>

INCLUDE_FILE(help_on_fit, "pipelines/help/fit.txt");
INCLUDE_FILE(help_on_update, "pipelines/help/update.txt");
INCLUDE_FILE(help_on_scenario, "pipelines/help/scenario.txt");
INCLUDE_FILE(help_on_backtest, "pipelines/help/backtest.txt");
INCLUDE_FILE(help_on_compare, "pipelines/help/compare.txt");

/* A result of a stage, with its messages. */
#define RESULT(name, type) name "." type " " name ".log " name ".failed "

#define REPORT "report.html report-files "
#define OUTLOOK RESULT("outlook", "h5") "outlook.csv "
#define REAL_TIME REPORT OUTLOOK "realtime.csv " RESULT("news", "h5") RESULT("scores", "h5")
#define ONE_RUN                                                                                    \
    RESULT("panel", "h5")                                                                          \
    RESULT("pattern", "h5")                                                                        \
    RESULT("precision", "h5")                                                                      \
    RESULT("imputed", "h5") RESULT("posterior", "h5") RESULT("summary", "h5") "tables "
#define DESK REPORT OUTLOOK "history.csv realtime.csv nowcasts.csv "
#define GDP_PATH ONE_RUN RESULT("gdp", "csv") "gdp.svg gdp.pdf "

/* clang-format off */
const StudyKind KINDS[] = {
    {"fit", "the robust model on your own files, with its factors and anchors chosen",
     IN_FIT, "fit.mk", {.out = "vintages/fit", .config = "fit", .threads = "chains"},
     ONE_RUN REPORT OUTLOOK "settings.json", inputs_of_fit, .describe = describe_fit,
     request_read_files, .help = help_on_fit},
    {"update", "a fit brought up to date with newer data, and what moved its nowcast",
     IN_UPDATE, "desk.mk", {.threads = "chains"},
     DESK, inputs_of_update, .describe = describe_update,
     request_read_folder_and_files, update_flags, .help = help_on_update},
    {"scenario", "a fit conditioned on your assumptions, beside its baseline",
     IN_SCENARIO, "scenario.mk", {0},
     RESULT("pattern", "h5") RESULT("posterior", "h5") RESULT("summary", "h5")
     RESULT("scenario", "csv") REPORT OUTLOOK "baseline", inputs_of_scenario,
     .describe = describe_scenario, request_read_scenario, scenario_flags, .help = help_on_scenario},
    {"backtest", "the track record of that model on your own files",
     IN_BACKTEST, "desk.mk", {.out = "vintages/backtest", .config = "fit", .keep = "summaries"},
     DESK RESULT("scores", "h5") "scores settings.json", inputs_of_backtest,
     .describe = describe_backtest, request_read_files, backtest_flags, .help = help_on_backtest},
    {"compare", "two fits, studies or backtests side by side",
     IN_COMPARISON, "compare.mk", {0},
     REPORT, inputs_of_comparison, .describe = describe_comparison,
     request_read_pair, .help = help_on_compare},
    {"vintages", "the study on FRED-MD, fetching what is absent",
     IN_REAL_TIME, "real-time.mk", {.out = "vintages/results", .config = "dfm"},
     REAL_TIME, inputs_of_vintages, .describe = describe_real_time},
    {"demo", "the study on simulated vintages; needs no network",
     IN_REAL_TIME, "real-time.mk", {.out = "vintages/demo", .config = "dfm", .to = "2020-06"},
     REAL_TIME "simulated", inputs_of_demo, .describe = describe_real_time},
    /*
     * The news and the scores are of all series. A balanced panel can also lose the whole of one of
     * the robust model's blocks to the ragged edge, and then takes many times as long to converge.
     */
    {"gdp-nowcasts", "the study with quarterly GDP, and its nowcast for each vintage",
     IN_REAL_TIME, "real-time.mk", {.out = "vintages/gdp-nowcasts", .config = "dfm"},
     REAL_TIME "gdp", inputs_of_gdp_nowcasts, .describe = describe_real_time, .robust_panels = "unbalanced"},
    {"weekly-gdp", "weekly GDP from a mixed-frequency VAR",
     IN_VAR, "gdp-path.mk",
     {.out = "vintages/weekly-gdp", .config = "weekly-gdp", .threads = "chains"},
     GDP_PATH RESULT("indexes", "csv") RESULT("correlations", "csv") "indexes.svg indexes.pdf",
     inputs_of_weekly_gdp, .describe = describe_gdp_path},
    {"weekly-gdp-simulated", "the same at the paper's size, on simulated data",
     IN_VAR, "gdp-path.mk",
     {.out = "vintages/weekly-gdp-simulated", .config = "weekly-gdp", .threads = "chains"},
     GDP_PATH "truth.h5", inputs_of_simulated_gdp, .describe = describe_gdp_path},
    {"monthly-gdp", "monthly GDP from a mixed-frequency VAR, beside a published estimate",
     IN_VAR, "gdp-path.mk",
     {.out = "vintages/monthly-gdp", .config = "monthly-gdp", .threads = "chains", .to = "2025-10"},
     GDP_PATH RESULT("comparison", "csv"), inputs_of_monthly_gdp, .describe = describe_gdp_path},
    {0},
};
/* clang-format on */

const StudyKind *kind_named(const char *name)
{
    for (const StudyKind *kind = KINDS; kind->name; kind++)
        if (strcmp(kind->name, name) == 0)
            return kind;
    return NULL;
}
