#include "panel/pattern.h"
#include "io/tool.h"
#include "panel/selection.h"

/* These describe the input's cells, so they do not hold for the panel that is written. */
#define REPLACED                                                                                   \
    EXCEPT("/panel", "/pattern", "/constraints", "/precision", "/imputed", "/posterior", "/modes")

static bool write_pattern(Tool *tool, const Panel *panel, Error *error)
{
    Pattern *pattern = pattern_find(panel);
    const bool ok = tool_create_output(tool, REPLACED, error) &&
                    panel_write(panel, tool->output, error) &&
                    pattern_write(pattern, tool->output, error);
    pattern_free(pattern);
    return ok;
}

static bool run(Tool *tool, const Selection *selection, Error *error)
{
    Panel *whole = tool_open_input(tool, error) ? panel_read(tool->input, error) : NULL;
    if (!whole)
        return false;
    Panel *selected = selection_apply(whole, selection, error);
    const bool ok = selected ? write_pattern(tool, selected, error)
                             : FAIL_IN(error, "%s", store_name(tool->input));
    panel_free(selected);
    panel_free(whole);
    return ok;
}

int main(int argc, char **argv)
{
    Selection selection = {0};
    Tool tool = {
        .name = "pattern",
        .summary = "Chooses the series and months that the model sees, then lists the missing "
                   "cells in /pattern and classes each as leading, interior or edge.",
        .example = "pattern panel.h5 -o pattern.h5\n"
                   "pattern --balanced --mask UNRATE:2020-03: --horizon 3 panel.h5 -o pattern.h5",
        .groups = {{selection_options, &selection}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    return tool_finish(&tool, run(&tool, &selection, &error), &error);
}
