/* Adds /imputed: the law of the missing cells, from any sparse precision and constraints. */
#include "gauss/groups/constraints.h"
#include "gauss/groups/imputed.h"
#include "gauss/groups/precision.h"
#include "io/limits.h"
#include "study/tool_options.h"

/* Far from the streams of a sampler's chains, which use the same seed. */
static const uint64_t STREAM = UINT64_C(1) << 62;

static bool sample(const Tool *tool, const Precision *precision, const Constraints *constraints,
                   int draws, Imputed *imputed, Error *error)
{
    const int cells = precision->matrix.lines;
    if ((double)draws * cells > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: %d draws of %d cells are too many; use --draws %d or fewer",
                    store_name(tool->input), draws, cells, LIMIT_ARRAY_VALUES / cells);
    Random random = random_stream(tool->seed, STREAM);
    int bad_cell;
    if (impute(precision, constraints, draws, &random, imputed, &bad_cell, error))
        return true;
    if (bad_cell < 0)
        return FAIL_IN(error, "%s", store_name(tool->input));
    precision_explain_failure(tool->input, bad_cell, error);
    return false;
}

static bool run(Tool *tool, const ImputeSettings *settings, Error *error)
{
    Precision precision = {0};
    Constraints constraints = {0};
    Imputed imputed = {0};
    const bool ok =
        tool_open_input(tool, error) && precision_read(tool->input, &precision, error) &&
        constraints_read(tool->input, precision.matrix.lines, &constraints, error) &&
        tool_create_output(tool, EXCEPT("/imputed", "/posterior", "/modes", "/bridge"), error) &&
        sample(tool, &precision, &constraints, settings->draws, &imputed, error) &&
        imputed_write(&imputed, tool->output, error);
    precision_free(&precision);
    constraints_free(&constraints);
    imputed_free(&imputed);
    return ok;
}

int main(int argc, char **argv)
{
    ImputeSettings settings = IMPUTE_DEFAULTS;
    Tool tool = {
        .name = "sample-missing",
        .summary = "Gives the exact mean and variances of the missing cells, and draws of them, "
                   "from any sparse precision and any hard or soft constraints.",
        .example = "sample-missing precision.h5 --draws 1000 -o imputed.h5",
        .random = true,
        .groups = {{impute_options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
