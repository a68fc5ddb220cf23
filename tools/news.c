/* Splits the change in factors and nowcasts between two vintages by its causes. */
#include "io/tables.h"
#include "results/news/explain.h"
#include "results/news/group.h"
#include "results/news/text.h"

typedef struct {
    const char *old_path;
    NewsRequest request;
    Tables tables;
} Settings;

static const Option options[] = {
    {"old", NULL, OPTION_STRING, offsetof(Settings, old_path), "FILE",
     .help = "OLD, if it is not the first argument"},
    {"month", NULL, OPTION_MONTH, offsetof(Settings, request.month), "YYYY-MM",
     .help = "the month to explain, if not NEW's last with data"},
    {"series", NULL, OPTION_LIST, offsetof(Settings, request.series), "NAME",
     .help = "a series to explain, in place of those that NEW lacks in that month"},
    {"targets-only", NULL, OPTION_FLAG, offsetof(Settings, request.targets_only),
     .help = "if NEW has targets, explain only them and the factors, which is faster"},
    {0},
};

static bool write_outputs(Tool *tool, const Tables *tables, const News *news, Error *error)
{
    if (tables_want_store(tables, tool) &&
        !(tool_create_output(tool, NULL, error) && news_write(news, tool->output, error)))
        return false;
    if (tables->csv_folder && !news_write_csv(news, tables->csv_folder, error))
        return false;
    if (tables_want_text(tables, tool))
        news_print_table(news, stdout);
    return true;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    if (!settings->old_path) {
        error_set(error, "two posteriors are needed; run news OLD NEW, or see --help");
        return tool_misused(tool);
    }
    Store *old = store_open(settings->old_path, error);
    News *news = old && tool_open_input(tool, error)
                     ? news_explain(old, tool->input, &settings->request, error)
                     : NULL;
    store_close(old);
    /* The news belongs to two vintages, so neither one's groups are passed on. */
    store_close(tool->input);
    tool->input = NULL;
    const bool ok = news && write_outputs(tool, &settings->tables, news, error);
    news_free(news);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "news",
        .summary = "Splits the change in each factor and nowcast between two vintages' posteriors "
                   "into new releases, data revisions and re-estimation.",
        .synopsis = "OLD NEW [-o OUTPUT]",
        .example = "news 2020-04/unbalanced/posterior.h5 2020-05/unbalanced/posterior.h5\n"
                   "news old.h5 new.h5 --month 2020-03 --series RPI --csv tables -o news.h5",
        .first_operand = &settings.old_path,
        .groups = {{options, &settings}, {tables_options, &settings.tables}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
