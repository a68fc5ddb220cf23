/* Writes a study's report. */
#include "report/report.h"
#include "base/memory.h"
#include "io/tool.h"

#include <stdlib.h>

static bool run(Tool *tool, const ReportSettings *settings, Error *error)
{
    const char *folder = tool->input_path;
    if (!folder) {
        error_set(error, "no study to report on; name its folder, as vintages/results");
        return tool_misused(tool);
    }
    char *usual = memory_format("%s/report.html", folder);
    const char *path = tool->output_path ? tool->output_path : usual;
    const bool ok = report_write(folder, settings, path, error);
    if (ok)
        tool_note(tool, "wrote %s", path);
    free(usual);
    return ok;
}

int main(int argc, char **argv)
{
    ReportSettings settings = {0};
    Tool tool = {
        .name = "report",
        .synopsis = "STUDY [-o NAME.html]",
        .summary =
            "Writes the results of a study, or of the one run in a folder, as a web page, by "
            "default STUDY/report.html. Its figures (SVG, PDF) and tables (CSV) also go to "
            "the folder NAME-files.",
        .example = "report vintages/results\n"
                   "report vintages/results --run 2020-05/unbalanced -o may.html\n"
                   "report euro --recessions euro-recessions.csv",
        .groups = {{report_options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
