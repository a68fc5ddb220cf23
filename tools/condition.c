/* Lays a scenario over what a finished run knew, for update-posterior. */
#include "information/scenario.h"
#include "panel/notes.h"

static bool run(Tool *tool, const ScenarioSettings *settings, Names *notes, Error *error)
{
    if (settings->path)
        return tool_open_input(tool, error) && scenario_apply(tool, settings, notes, error);
    error_set(error, "a scenario is needed; give --scenario FILE");
    return tool_misused(tool);
}

int main(int argc, char **argv)
{
    ScenarioSettings settings = {0};
    Tool tool = {
        .name = "condition",
        .summary = "Adds a scenario's lines to the data and constraints of a posterior, and writes "
                   "the pattern with which to update it.",
        .example = "condition posterior.h5 --scenario oil.csv | update-posterior posterior.h5 | "
                   "summarize -o summary.h5",
        .groups = {{scenario_options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    Names notes = {0};
    return notes_finish(&notes, &tool, run(&tool, &settings, &notes, &error), &error);
}
