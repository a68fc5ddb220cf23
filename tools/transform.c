#include "panel/transform.h"
#include "io/tool.h"
#include "panel/notes.h"
#include "panel/sources.h"

#include <unistd.h>

typedef struct {
    TransformSettings transform;
    SourceSettings source;
} Settings;

static bool run(Tool *tool, const Settings *settings, Names *notes, Error *error)
{
    Sources sources;
    Panel *panel = NULL;
    tool->misused = !tool->input_path && isatty(STDIN_FILENO);
    if (sources_read(&sources, tool->input_path, &settings->source, &settings->transform, notes,
                     error))
        panel = transform_inputs(sources.inputs, sources.count, &settings->transform, notes, error);
    const bool ok = panel && tool_create_output(tool, NULL, error) &&
                    sources_record(&sources, tool->output, error) &&
                    panel_write(panel, tool->output, error);
    panel_free(panel);
    sources_free(&sources);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "transform",
        .summary = "Reads a FRED-MD vintage or other series (CSV or .xlsx), brings any added files "
                   "onto its "
                   "calendar, transforms and standardises each series, and writes /panel.",
        .example = "transform 2020-05.csv -o panel.h5\n"
                   "transform --start 1960-01 --outliers 2020-05.csv | pattern -o pattern.h5\n"
                   "transform 2020-05.csv --add GDP.csv --series 'GDP=400*dlog' -o panel.h5",
        .groups = {{transform_options, &settings.transform}, {source_options, &settings.source}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    Names notes = {0};
    return notes_finish(&notes, &tool, run(&tool, &settings, &notes, &error), &error);
}
