/* Adds /precision: K and K mu of the missing cells, given the model's parameters. */
#include "io/limits.h"
#include "io/settings.h"
#include "models/dfm/files/estimate.h"
#include "models/var/files/estimate.h"

static const Option model_option[] = {
    {"model", "model", OPTION_CHOICE, 0, "MODEL", "the factor model, or the vector autoregression",
     .choices = MODEL_NAMES},
    {0},
};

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
    VarSpec var = var_default_spec();
    Model model = MODEL_DFM;
    DfmParameters parameters = {.draw = -1};
    Tool tool = {
        .name = "build-precision",
        .summary = "Builds the sparse precision of the missing cells given the model's parameters: "
                   "starting values fitted to the data, or a draw from a posterior.",
        .example = "build-precision pattern.h5 -o precision.h5\n"
                   "build-precision --model var --lags 12 pattern.h5 -o precision.h5\n"
                   "build-precision --params posterior.h5 pattern.h5 -o precision.h5",
        .groups = {{model_option, &model},
                   {dfm_options, &settings},
                   {var_options, &var},
                   {options, &parameters}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok =
        tool_open_input(&tool, &error) &&
        (model == MODEL_VAR ? var_build_precision(&tool, &var, parameters.posterior,
                                                  parameters.chain, parameters.draw, &error)
                            : dfm_build_precision(&tool, &settings, &parameters, &error));
    return tool_finish(&tool, ok, &error);
}
