/* Says what a folder of results holds. The packages for Python and R read folders through it. */
#include "io/output.h"
#include "io/tool.h"
#include "study/show/tables.h"

typedef struct {
    RunChoice run;
    const char *tables_folder;
} Settings;

static const Option options[] = {
    {"tables", NULL, OPTION_STRING, offsetof(Settings, tables_folder), "DIR",
     .help = "write there the tables that the folder lacks as CSV, and print as JSON where each "
             "table is, and where the draws are"},
    {0},
};

static bool print_index(Contents *contents, const char *folder, FILE *stream, Error *error)
{
    json_t *index = show_index(contents, folder, error);
    const bool ok = index && (json_dumpf(index, stream, JSON_INDENT(2)) == 0 ||
                              FAIL(error, "%s: the path is not UTF-8 text; rename the folder",
                                   contents->folder));
    fputc('\n', stream);
    json_decref(index);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    if (!tool->input_path) {
        error_set(error, "name a folder of results, as show vintages/results");
        return tool_misused(tool);
    }
    Contents contents;
    bool ok = contents_read(&contents, tool->input_path, settings->run, error);
    Output *output = ok ? output_begin(tool->output_path, error) : NULL;
    if (output && settings->tables_folder)
        ok = print_index(&contents, settings->tables_folder, output_stream(output), error);
    else if (output)
        contents_describe(&contents, output_stream(output));
    ok = ok && output && output_commit(output, error);
    output_close(output);
    contents_free(&contents);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "show",
        .synopsis = "FOLDER",
        .summary = "Says in a few lines what a fit, study or comparison found.",
        .example = "show euro\n"
                   "show vintages/results --vintage 2020-05 --tables may",
        .groups = {{run_choice_options, &settings.run}, {options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
