/* Prints one vintage's rows of history.csv, or its headline. */
#include "io/output.h"
#include "io/tool.h"
#include "report/history/headline.h"
#include "report/history/rows.h"

typedef struct {
    const char *news_path, *vintage;
    bool headline, targets_only;
} Settings;

static const Option options[] = {
    {"news", NULL, OPTION_STRING, offsetof(Settings, news_path), "FILE",
     .help = "the news from the vintage before to this one, which gives the change and its parts"},
    {"vintage", NULL, OPTION_STRING, offsetof(Settings, vintage), "NAME",
     .help = "for the first column, in place of the file's own"},
    {"targets-only", NULL, OPTION_FLAG, offsetof(Settings, targets_only),
     .help = "print no rows for a vintage that lacks the target, in place of all series'"},
    {"headline", NULL, OPTION_FLAG, offsetof(Settings, headline),
     .help = "say in two lines where the nowcast stands and why, in place of the rows"},
    {0},
};

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    Standing standing = {0};
    const bool read = tool_open_input(tool, error) &&
                      standing_read(&standing, tool->input, settings->news_path, error);
    standing.targets_only = settings->targets_only;
    Output *output = read ? output_begin(tool->output_path, error) : NULL;
    if (output && settings->headline)
        headline_print_standing(&standing, output_stream(output));
    else if (output)
        history_print_rows(&standing,
                           settings->vintage ? settings->vintage : standing.periods->vintage,
                           output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    standing_free(&standing);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "history",
        .summary = "Prints a summary's nowcasts in the report's units, with the parts of their "
                   "change since the vintage before, as CSV.",
        .example = "history summary.h5 --news news.h5 -o rows.csv\n"
                   "history summary.h5 --news news.h5 --headline",
        .groups = {{options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
