/* Adds /precision: K and K mu of the missing cells, given the model's parameters. */
#include "io/limits.h"
#include "models/dfm/files/estimate.h"

static const Option options[] = {
    {"params", NULL, OPTION_STRING, offsetof(DfmParameters, posterior), "FILE",
     .help = "take the parameters from a draw in this posterior, not from the data"},
    {"chain", NULL, OPTION_INTEGER, offsetof(DfmParameters, chain), "N",
     "that draw's chain, from 0", .min = 0, .max = LIMIT_CHAINS},
    {"draw", NULL, OPTION_INTEGER, offsetof(DfmParameters, draw), "N",
     "its number, from 0; -1 is the last", .min = -1, .max = LIMIT_DRAWS},
    {0},
};

int main(int argc, char **argv)
{
    DfmSettings settings = {.spec = dfm_default_spec()};
    DfmParameters parameters = {.draw = -1};
    Tool tool = {
        .name = "build-precision",
        .summary = "Builds the sparse precision of the missing cells given the model's parameters: "
                   "starting values fitted to the data, or a draw from a posterior.",
        .example = "build-precision pattern.h5 -o precision.h5\n"
                   "build-precision --params posterior.h5 pattern.h5 -o precision.h5",
        .groups = {{dfm_options, &settings}, {options, &parameters}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok = tool_open_input(&tool, &error) &&
                    dfm_build_precision(&tool, &settings, &parameters, &error);
    return tool_finish(&tool, ok, &error);
}
