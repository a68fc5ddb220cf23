#include "panel/transform.h"
#include "io/tool.h"
#include "panel/codes.h"
#include "panel/source.h"

typedef struct {
    TransformSettings transform;
    int vintage;
} Settings;

static const Option OPTIONS[] = {
    {"vintage", NULL, OPTION_MONTH, offsetof(Settings, vintage), "YYYY-MM",
     .help = "the vintage, if not the one in the file's name or the month after its last row"},
    {0},
};

static bool write_panel(Tool *tool, const Source *source, const TransformSettings *settings,
                        Error *error)
{
    Panel *panel = transform_sheet(source->sheet, settings, error);
    const bool ok = panel && tool_create_output(tool, NULL, error) &&
                    source_record(source, tool->output, error) &&
                    panel_write(panel, tool->output, error);
    panel_free(panel);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Error *error)
{
    const TransformSettings *transform = &settings->transform;
    Source source;
    if (!source_read(&source, tool->input_path, transform->decimal, error))
        return false;
    if (settings->vintage)
        source.vintage = settings->vintage;
    const bool ok = (!transform->codes || codes_apply(source.sheet, transform->codes, error)) &&
                    write_panel(tool, &source, transform, error);
    if (ok && source.unended_line)
        tool_note(tool,
                  "%s:%d: the file stops without a line end; check that its last number is whole",
                  source.sheet->name, source.unended_line);
    sheet_free(source.sheet);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "transform",
        .summary = "Reads a FRED-MD vintage (CSV), applies each series' transformation code, "
                   "standardises it over the sample and writes /panel.",
        .example = "transform 2020-05.csv -o panel.h5\n"
                   "transform --start 1960-01 --outliers 2020-05.csv | pattern -o pattern.h5",
        .groups = {{transform_options, &settings.transform}, {OPTIONS, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &settings, &error), &error);
}
