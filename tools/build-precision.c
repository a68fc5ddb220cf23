/* Adds /precision: K and K mu of the missing cells, given the model's parameters. */
#include "models/var/files/estimate.h"
#include "study/tool_options.h"

int main(int argc, char **argv)
{
    DfmSettings settings = {.spec = dfm_default_spec()};
    VarSpec var = var_default_spec();
    PrecisionSettings precision = PRECISION_DEFAULTS;
    const DfmParameters *parameters = &precision.parameters;
    Tool tool = {
        .name = "build-precision",
        .summary = "Builds the sparse precision of the missing cells given the model's parameters: "
                   "starting values fitted to the data, or a draw from a posterior.",
        .example = "build-precision pattern.h5 -o precision.h5\n"
                   "build-precision --model var --lags 12 pattern.h5 -o precision.h5\n"
                   "build-precision --params posterior.h5 pattern.h5 -o precision.h5",
        .groups = {{precision_options, &precision}, {dfm_options, &settings}, {var_options, &var}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    const bool ok = tool_open_input(&tool, &error) &&
                    (precision.model == MODEL_VAR
                         ? var_build_precision(&tool, &var, parameters->posterior,
                                               parameters->chain, parameters->draw, &error)
                         : dfm_build_precision(&tool, &settings, parameters, &error));
    return tool_finish(&tool, ok, &error);
}
