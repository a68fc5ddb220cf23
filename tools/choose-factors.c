/* Prints the settings that take the place of "auto". */
#include "io/settings_merge.h"
#include "io/tool.h"
#include "models/choice/choice.h"
#include "panel/notes.h"

static bool run(Tool *tool, const ChoiceSettings *settings, Names *notes, Error *error)
{
    Panel *panel = tool_open_input(tool, error) ? panel_read(tool->input, error) : NULL;
    if (!panel)
        return false;
    const Targets targets = targets_read(panel, tool->input);
    json_t *choice = choice_make(panel, &targets, settings, notes, error);
    const bool ok = choice && settings_write(choice, tool->output_path, error);
    json_decref(choice);
    panel_free(panel);
    return ok;
}

int main(int argc, char **argv)
{
    ChoiceSettings settings = CHOICE_DEFAULTS;
    Tool tool = {
        .name = "choose-factors",
        .summary = "Chooses the number of factors, their anchors and their blocks from a panel, "
                   "and writes them as settings. It chooses the settings that are auto; if none "
                   "is, the factors and anchors unless they are given.",
        .example = "choose-factors panel.h5 -o choice.json\n"
                   "choose-factors --factors auto --anchors auto -c robust panel.h5 -o choice.json",
        .groups = {{choice_options, &settings}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    Names notes = {0};
    return notes_finish(&notes, &tool, run(&tool, &settings, &notes, &error), &error);
}
