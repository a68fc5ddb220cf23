/* Turns the draws of the unpublished periods into the figures of a briefing. */
#include "io/output.h"
#include "io/tool.h"
#include "results/outlook/csv.h"
#include "results/outlook/group.h"

#include <unistd.h>

typedef struct {
    OutlookSettings outlook;
    bool table;
    int print;
} Settings;

static const char *const PRINTED[] = {"none", "outlook", NULL};

static const Option options[] = {
    {"print", NULL, OPTION_CHOICE, offsetof(Settings, print), "TABLE",
     .help = "write as CSV what this tool has stored in the input", .choices = PRINTED},
    {"table", NULL, OPTION_FLAG, offsetof(Settings, table),
     .help = "write CSV, as on a terminal, in place of HDF5"},
    {0},
};

static bool print_table(Tool *tool, const Outlook *outlook, const Panel *panel, Error *error)
{
    Output *output = output_begin(tool->output_path, error);
    if (output)
        outlook_print(outlook, panel, tool->input, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    return ok;
}

static bool write_store(Tool *tool, const Outlook *outlook, const EdgeDraws *draws, Error *error)
{
    return tool_create_output(tool,
                              EXCEPT("/precision", "/imputed", "/posterior", "/outlook",
                                     "/baseline", "/difference"),
                              error) &&
           outlook_write(outlook, draws, SIDE_SCENARIO, tool->output, error);
}

static bool print_stored(Tool *tool, Error *error)
{
    Panel *panel = panel_read(tool->input, error);
    Outlook outlook = {0};
    const bool ok =
        panel && outlook_read(&outlook, tool->input, OUTLOOK_GROUPS[SIDE_SCENARIO], panel, error) &&
        print_table(tool, &outlook, panel, error);
    outlook_free(&outlook);
    panel_free(panel);
    return ok;
}

static bool compute(Tool *tool, const Settings *settings, Error *error)
{
    EdgeDraws draws = {0};
    Outlook outlook = {0};
    const bool as_table = settings->table || (!tool->output_path && isatty(STDOUT_FILENO));
    const bool ok = edge_draws_read(&draws, tool->input, error) &&
                    outlook_compute(&outlook, &draws, &settings->outlook, error) &&
                    (as_table ? print_table(tool, &outlook, draws.panel, error)
                              : write_store(tool, &outlook, &draws, error));
    outlook_free(&outlook);
    edge_draws_free(&draws);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    return tool_open_input(tool, error) &&
           (settings->print ? print_stored(tool, error) : compute(tool, settings, error));
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "outlook",
        .summary = "Gives each series' level and growth in its unpublished months, quarters and "
                   "calendar years, with bands and probabilities, from a summary's draws.",
        .example = "outlook summary.h5 -o outlook.h5\n"
                   "outlook summary.h5 --threshold 'UNRATE:level>5' --table -o outlook.csv",
        .groups = {{options, &settings}, {outlook_options, &settings.outlook}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
