/* Pools the targets' draws in /posterior with those of a bridge equation, and adds /bridge. */
#include "models/bridge/bridge.h"

#include "io/tool.h"

static bool run(Tool *tool, const BridgeSettings *settings, Error *error)
{
    if (!bridge_settings_check(settings, error))
        return tool_misused(tool);
    Names notes = {0};
    const bool ok = tool_open_input(tool, error) && tool_create_output(tool, NULL, error) &&
                    bridge_pool(tool->input, tool->output, settings, tool->seed, &notes, error);
    for (int i = 0; i < notes.count; i++)
        tool_note(tool, "%s", notes.items[i]);
    names_free(&notes);
    return ok;
}

int main(int argc, char **argv)
{
    BridgeSettings settings = BRIDGE_DEFAULTS;
    Tool tool = {
        .name = "bridge",
        .summary = "Regresses each target on the other series of the completed panel, and pools "
                   "that nowcast with the factor model's, draw by draw.",
        .example = "bridge posterior.h5 | summarize --table\n"
                   "bridge posterior.h5 --part TRADE=0.8 --bridge-share 0.5 -o bridged.h5",
        .random = true,
        .groups = {{bridge_options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
