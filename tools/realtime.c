/* Prints one run's rows of realtime.csv, or of nowcasts.csv. */
#include "io/output.h"
#include "io/tool.h"
#include "models/dfm/files/modes_read.h"
#include "results/summary/csv.h"
#include "results/summary/groups.h"

typedef struct {
    const char *vintage, *panel;
    bool nowcasts;
} Settings;

static const Option options[] = {
    {"vintage", NULL, OPTION_STRING, offsetof(Settings, vintage), "NAME",
     .help = "for the first column, in place of the file's own"},
    {"panel", NULL, OPTION_STRING, offsetof(Settings, panel), "NAME",
     .help = "for the second column"},
    {"nowcasts", NULL, OPTION_FLAG, offsetof(Settings, nowcasts),
     .help = "print the unpublished periods of GDP and the like, in place of the factors"},
    {0},
};

static bool print(const Tool *tool, const Settings *settings, const Summary *summary, FILE *stream,
                  Error *error)
{
    const char *vintage = settings->vintage ? settings->vintage : summary->vintage;
    const char *panel = settings->panel ? settings->panel : "";
    if (settings->nowcasts) {
        summary_print_nowcasts(summary, vintage, panel, stream);
        return true;
    }
    StoredModes modes;
    const bool ok = stored_modes_read(&modes, tool->input, summary->factor->axes[1].length, error);
    if (ok)
        summary_print_realtime(summary, vintage, panel, modes.passed_over.log_odds, stream);
    stored_modes_free(&modes);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    if (!tool_open_input(tool, error))
        return false;
    Summary *summary =
        (settings->nowcasts ? summary_read_aggregates : summary_read_factors)(tool->input, error);
    Output *output = summary ? output_begin(tool->output_path, error) : NULL;
    const bool ok = output && print(tool, settings, summary, output_stream(output), error) &&
                    output_commit(output, error);
    output_close(output);
    summary_free(summary);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "realtime",
        .summary = "Prints a summary's estimate of each factor in the latest month, as CSV.",
        .example = "realtime summary.h5 --panel unbalanced",
        .groups = {{options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
