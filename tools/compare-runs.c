/* Sets two folders of results side by side. */
#include "compare/compare.h"
#include "io/tool.h"

static bool run(Tool *tool, const char *first, Error *error)
{
    if (!tool->input_path || !tool->output_path) {
        error_set(error,
                  "name two folders of results and a page, as base loose -o diff/report.html");
        return tool_misused(tool);
    }
    const bool ok = compare_write(first, tool->input_path, tool->output_path, stdout, error);
    if (ok)
        tool_note(tool, "wrote %s", tool->output_path);
    return ok;
}

int main(int argc, char **argv)
{
    const char *first = NULL;
    Tool tool = {
        .name = "compare-runs",
        .synopsis = "A B -o NAME.html",
        .summary = "Compares two fits, studies or backtests in a web page: the settings and stages "
                   "that differ, the factors and nowcasts against Monte Carlo error, and the "
                   "scores with a Diebold-Mariano test. It prints the verdict. Its figures and "
                   "tables (CSV) go to the folder NAME-files.",
        .example = "compare-runs vintages/results robust -o both/report.html",
        .first_operand = &first,
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, first, &error), &error);
}
