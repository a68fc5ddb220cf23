/* Turns the draws of the unpublished periods into the figures of a briefing. */
#include "io/output.h"
#include "io/tool.h"
#include "results/outlook/csv.h"
#include "results/outlook/group.h"

#include <unistd.h>

enum { PRINT_NONE, PRINT_OUTLOOK, PRINT_SCENARIO };

typedef struct {
    OutlookSettings outlook;
    const char *baseline_path;
    bool table;
    int print;
} Settings;

static const char *const PRINTED[] = {"none", "outlook", "scenario", NULL};

static const Option options[] = {
    {"baseline", NULL, OPTION_STRING, offsetof(Settings, baseline_path), "FILE",
     .help = "a summary to set the input beside, draw by draw"},
    {"table", NULL, OPTION_FLAG, offsetof(Settings, table),
     .help = "write CSV, as on a terminal, in place of HDF5"},
    {"print", NULL, OPTION_CHOICE, offsetof(Settings, print), "TABLE",
     .help = "write as CSV what this tool has stored in the input", .choices = PRINTED},
    {0},
};

/* Of one run, or of a scenario. */
typedef struct {
    Outlook sides[N_SIDES];
    int count;
} Outlooks;

static bool print_table(Tool *tool, const Outlooks *found, const Panel *panel, Error *error)
{
    Output *output = output_begin(tool->output_path, error);
    if (output)
        (found->count > 1 ? outlook_print_comparison
                          : outlook_print)(found->sides, panel, tool->input, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    return ok;
}

static bool print_stored(Tool *tool, Outlooks *found, Error *error)
{
    Panel *panel = panel_read(tool->input, error);
    const bool ok = panel &&
                    outlook_read_sides(found->sides, found->count, tool->input, panel, error) &&
                    print_table(tool, found, panel, error);
    panel_free(panel);
    return ok;
}

static bool write_store(Tool *tool, const Outlooks *found, const EdgeDraws *draws, Error *error)
{
    bool ok = tool_create_output(
        tool,
        EXCEPT("/precision", "/imputed", "/posterior", "/outlook", "/baseline", "/difference"),
        error);
    for (int side = 0; ok && side < found->count; side++)
        ok = outlook_write(&found->sides[side], draws, side, tool->output, error);
    return ok;
}

static bool compare(Outlooks *found, const EdgeDraws *draws, const Settings *settings, Error *error)
{
    Store *store = store_open(settings->baseline_path, error);
    EdgeDraws baseline = {0};
    const bool ok = store && edge_draws_read(&baseline, store, error) &&
                    outlook_compare(found->sides, draws, &baseline, &settings->outlook, error);
    edge_draws_free(&baseline);
    store_close(store);
    return ok;
}

static bool compute(Tool *tool, const Settings *settings, Outlooks *found, Error *error)
{
    EdgeDraws draws;
    const bool as_table = settings->table || (!tool->output_path && isatty(STDOUT_FILENO));
    const bool ok =
        edge_draws_read(&draws, tool->input, error) &&
        (found->count > 1 ? compare(found, &draws, settings, error)
                          : outlook_compute(found->sides, &draws, &settings->outlook, error)) &&
        (as_table ? print_table(tool, found, draws.panel, error)
                  : write_store(tool, found, &draws, error));
    edge_draws_free(&draws);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    const bool compares =
        settings->print ? settings->print == PRINT_SCENARIO : settings->baseline_path != NULL;
    Outlooks found = {.count = compares ? N_SIDES : 1};
    const bool ok =
        tool_open_input(tool, error) && (settings->print ? print_stored(tool, &found, error)
                                                         : compute(tool, settings, &found, error));
    for (Side side = 0; side < N_SIDES; side++)
        outlook_free(&found.sides[side]);
    return ok;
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
