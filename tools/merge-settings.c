/* Lays settings files over one another. */
#include "io/settings_merge.h"
#include "io/tool.h"

static const Option OPTIONS[] = {
    {"add", NULL, OPTION_LIST, 0, "FILE", .help = "more settings, to lay over those"},
    {0},
};

static bool run(const Tool *tool, const Names *added, Error *error)
{
    json_t *settings = json_object();
    bool ok = (!tool->settings_path || settings_merge(settings, tool->settings_path, error)) &&
              settings_merge(settings, tool->input_path ? tool->input_path : "-", error);
    for (int i = 0; ok && i < added->count; i++)
        ok = settings_merge(settings, added->items[i], error);
    ok = ok && settings_write(settings, tool->output_path, error);
    json_decref(settings);
    return ok;
}

int main(int argc, char **argv)
{
    Names added = {0};
    Tool tool = {
        .name = "merge-settings",
        .summary = "Lays the settings of INPUT over those of -c, and writes them as one file.",
        .example = "merge-settings -c robust changes.json -o settings.json",
        .groups = {{OPTIONS, &added}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &added, &error), &error);
}
