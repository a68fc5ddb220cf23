/* Prints one run's rows of realtime.csv, or of nowcasts.csv. */
#include "io/output.h"
#include "io/provenance.h"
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
     .help = "for the second column, which --nowcasts otherwise takes from the file"},
    {"nowcasts", NULL, OPTION_FLAG, offsetof(Settings, nowcasts),
     .help = "print the unpublished periods of the targets and of series of lower frequency, in "
             "place of the factors"},
    {0},
};

/* "" if the file does not record how pattern was run. */
static const char *panel_kind(const Store *store)
{
    json_t *settings = provenance_settings(store);
    const json_t *balanced = json_object_get(json_object_get(settings, "pattern"), "balanced");
    const char *kind = !balanced ? "" : json_is_true(balanced) ? "balanced" : "unbalanced";
    json_decref(settings);
    return kind;
}

static bool print(const Tool *tool, const Settings *settings, const Summary *summary, FILE *stream,
                  Error *error)
{
    const char *vintage = settings->vintage ? settings->vintage : summary->vintage;
    const char *unnamed = settings->nowcasts ? panel_kind(tool->input) : "";
    const char *panel = settings->panel ? settings->panel : unnamed;
    if (settings->nowcasts) {
        Pooling pooling;
        const bool ok =
            pooling_read(&pooling, tool->input, summary->panel, summary->pattern, error);
        if (ok)
            summary_print_nowcasts(summary, &pooling, vintage, panel, stream);
        arena_free(&pooling.arena);
        return ok;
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
    if (!tool_open_input(tool, error) ||
        (settings->nowcasts && !summary_require(tool->input, error)))
        return false;
    Summary *summary =
        (settings->nowcasts ? summary_read_periods : summary_read_factors)(tool->input, error);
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
