#include "models/simulate/simulate.h"
#include "base/memory.h"
#include "io/output.h"
#include "io/tool.h"

#include <stdlib.h>

static bool run(Tool *tool, const Simulation *simulation, Error *error)
{
    const char *folder = tool->output_path;
    if (!folder)
        error_set(error, "no folder to write to; give -o FOLDER");
    if (!folder || !simulation_check(simulation, error))
        return tool_misused(tool);
    if (!output_make_folder(folder, error))
        return false;
    char *truth_path = memory_format("%s/truth.h5", folder);
    tool->output = store_create(truth_path, error);
    free(truth_path);
    return tool->output && tool_record(tool, tool->output, error) &&
           simulation_run(simulation, tool->seed, folder, tool->output, error);
}

int main(int argc, char **argv)
{
    Simulation simulation = simulation_defaults;
    Tool tool = {
        .name = "simulate",
        .synopsis = "-o FOLDER",
        .summary = "Writes vintages YYYY-MM.csv in FRED-MD's form, drawn from the factor model, "
                   "and the true factors and parameters in truth.h5.",
        .example = "simulate --series 30 --factors 2 --vintages 12 --last 2021-12 -o simulated",
        .no_input = true,
        .random = true,
        .groups = {{simulation_options, &simulation}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &simulation, &error), &error);
}
