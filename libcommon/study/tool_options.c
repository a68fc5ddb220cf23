#include "study/tool_options.h"

#include "io/limits.h"

const Option precision_options[] = {
    {"model", "model", OPTION_CHOICE, offsetof(PrecisionSettings, model), "MODEL",
     "the factor model, or the vector autoregression", .choices = MODEL_NAMES},
    {"params", NULL, OPTION_STRING, offsetof(PrecisionSettings, parameters.posterior), "FILE",
     .help = "take the parameters from a draw in this posterior, not from the data"},
    {"chain", NULL, OPTION_INTEGER, offsetof(PrecisionSettings, parameters.chain), "N",
     "that draw's chain, from 0", .min = 0, .max = LIMIT_CHAINS},
    {"draw", NULL, OPTION_INTEGER, offsetof(PrecisionSettings, parameters.draw), "N",
     "its number, from 0; -1 is the last", .min = -1, .max = LIMIT_DRAWS},
    {0},
};

const Option impute_options[] = {
    {"draws", NULL, OPTION_INTEGER, offsetof(ImputeSettings, draws), "N",
     "independent draws of all the cells", .min = 0, .max = LIMIT_DRAWS},
    {0},
};

static const char *const ONLY_VAR[] = {"var", NULL};
const Option var_model_option[] = {
    {NULL, "model", OPTION_CHOICE, .help = "the model that this tool fits", .choices = ONLY_VAR},
    {0},
};

const Option summary_output_options[] = {
    {"csv", NULL, OPTION_STRING, offsetof(SummaryOutputs, csv_folder), "DIR",
     "write a CSV file for each block there", .incidental = true},
    {"json", NULL, OPTION_FLAG, offsetof(SummaryOutputs, json), NULL, "print the headlines as JSON",
     .incidental = true},
    {"table", NULL, OPTION_FLAG, offsetof(SummaryOutputs, table), NULL,
     "print the headlines as a table, as on a terminal", .incidental = true},
    {"strict", NULL, OPTION_FLAG, offsetof(SummaryOutputs, strict), NULL,
     "exit with status 3 unless the scope has converged", .incidental = true},
    {0},
};
