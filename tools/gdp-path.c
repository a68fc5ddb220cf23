/* Prints the path of GDP from a VAR's run, alone or beside other estimates. */
#include "io/output.h"
#include "io/tool.h"
#include "results/gdp/indexes.h"
#include "results/gdp/path.h"

typedef struct {
    bool by_period, correlations;
    const char *published;
    Names indexes;
} Settings;

static const Option options[] = {
    {"by-period", NULL, OPTION_FLAG, offsetof(Settings, by_period),
     .help = "growth over one period of the calendar, not over a quarter"},
    {"published", NULL, OPTION_STRING, offsetof(Settings, published), "FILE",
     .help = "set the path in INPUT beside these rows of date,mean,q05,q95"},
    {"index", NULL, OPTION_LIST, offsetof(Settings, indexes), "FILE",
     .help = "set the weekly path in INPUT beside this daily or weekly index"},
    {"correlations", NULL, OPTION_FLAG, offsetof(Settings, correlations),
     .help = "print only how the path goes with each index"},
    {0},
};

static bool print(const char *input, const Settings *settings, FILE *stream, Error *error)
{
    if (!settings->published && settings->indexes.count == 0)
        return gdp_path_print(input ? input : ".", settings->by_period, stream, error);
    Table path;
    const bool ok =
        table_read(&path, input, error) &&
        (settings->published
             ? gdp_path_compare(&path, settings->published, stream, error)
             : gdp_indexes_print(&path, &settings->indexes, settings->correlations, stream, error));
    table_free(&path);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "gdp-path",
        .summary =
            "Prints the path of a VAR's target as CSV, from the folder of its run. Given that "
            "path, it sets it beside other estimates.",
        .example = "gdp-path vintages/weekly-gdp -o gdp.csv\n"
                   "gdp-path gdp.csv --index ADS.csv --index WEI.csv --correlations",
        .groups = {{options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    Output *output = output_begin(tool.output_path, &error);
    const bool ok = output && print(tool.input_path, &settings, output_stream(output), &error) &&
                    output_commit(output, &error);
    output_close(output);
    return tool_finish(&tool, ok, &error);
}
