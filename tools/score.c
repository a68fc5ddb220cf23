/* Scores a study's nowcasts against later releases and an AR(2). */
#include "io/month.h"
#include "io/tables.h"
#include "models/score/group.h"
#include "models/score/study.h"
#include "models/score/text.h"

#include <stdlib.h>

typedef struct {
    Study study;
    int without_from, without_to;
    Tables tables;
} Settings;

static const Option options[] = {
    {"panel", NULL, OPTION_STRING, offsetof(Settings, study.panel), "NAME",
     .help = "the runs to score"},
    {"from", NULL, OPTION_MONTH, offsetof(Settings, study.from), "YYYY-MM",
     .help = "the first vintage to read"},
    {"to", NULL, OPTION_MONTH, offsetof(Settings, study.to), "YYYY-MM",
     .help = "the last vintage to read"},
    {"without-from", NULL, OPTION_MONTH, offsetof(Settings, without_from), "YYYY-MM",
     .help = "the first month that the second sample leaves out"},
    {"without-to", NULL, OPTION_MONTH, offsetof(Settings, without_to), "YYYY-MM",
     .help = "the last such month"},
    {0},
};

static bool write_outputs(Tool *tool, const Settings *settings, const Nowcasts *nowcasts,
                          Error *error)
{
    const Tables *tables = &settings->tables;
    Scores *scores = nowcasts_tally(nowcasts, settings->without_from, settings->without_to);
    const bool ok =
        (!tables_want_store(tables, tool) ||
         (tool_create_output(tool, NULL, error) && scores_write(scores, tool->output, error))) &&
        (!tables->csv_folder || scores_write_csv(scores, nowcasts, tables->csv_folder, error));
    if (ok && tables_want_text(tables, tool))
        scores_print_table(scores, stdout);
    scores_free(scores);
    return ok;
}

static bool check_usage(const Settings *settings, Error *error)
{
    if (!settings->study.folder)
        return FAIL(error, "no study was named; give the results folder of make vintages");
    return settings->without_from <= settings->without_to ||
           FAIL(error, "--without-from %s is after --without-to %s; give both",
                month_text(settings->without_from).text, month_text(settings->without_to).text);
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    if (!check_usage(settings, error))
        return tool_misused(tool);
    Nowcasts nowcasts = {0};
    Names passed_over = {0};
    const bool ok = study_nowcasts(&settings->study, &nowcasts, &passed_over, error) &&
                    write_outputs(tool, settings, &nowcasts, error);
    if (ok && passed_over.count) {
        char *vintages = names_join(&passed_over, ", ");
        tool_note(tool, "not scored, for want of an up-to-date posterior: %s", vintages);
        free(vintages);
    }
    names_free(&passed_over);
    nowcasts_free(&nowcasts);
    return ok;
}

int main(int argc, char **argv)
{
    /* March to September 2020: the pandemic's collapse and rebound. */
    Settings settings = {
        .study.panel = "unbalanced", .without_from = 12 * 2020 + 2, .without_to = 12 * 2020 + 8};
    Tool tool = {
        .name = "score",
        .summary = "Scores each vintage's nowcasts of its ragged edge against the first later "
                   "release: RMSE, CRPS and band coverage, beside those of an AR(2).",
        .synopsis = "STUDY [-o OUTPUT]",
        .example = "score vintages/results --csv tables -o scores.h5",
        .groups = {{options, &settings}, {tables_options, &settings.tables}},
    };
    tool_start(&tool, argc, argv);
    settings.study.folder = tool.input_path;
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
