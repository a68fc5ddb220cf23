#include "panel/pattern.h"
#include "gauss/groups/constraints.h"
#include "information/information.h"
#include "io/month.h"
#include "io/origin.h"
#include "io/tool.h"
#include "panel/notes.h"
#include "panel/selection.h"

#include <stdlib.h>

/* These describe the input's cells, so they do not hold for the panel that is written. */
#define REPLACED                                                                                   \
    EXCEPT("/panel", "/pattern", "/constraints", "/precision", "/imputed", "/posterior", "/modes", \
           "/bridge")

typedef struct {
    Selection selection;
    InformationSettings information;
} Settings;

/* None if the store records none. */
static Vintage vintage_of(const Store *store)
{
    char *text = origin_vintage(store);
    Vintage vintage = {0};
    (void)vintage_parse(text, &vintage);
    free(text);
    return vintage;
}

static bool write_pattern(Tool *tool, const Panel *whole, const Panel *panel,
                          const Targets *targets, const InformationSettings *information,
                          Names *notes, Error *error)
{
    Pattern *pattern = pattern_find(panel);
    const PanelOrigin origin = {vintage_of(tool->input), &whole->series, targets};
    Constraints constraints;
    const bool ok =
        information_gather(&constraints, panel, pattern, &origin, information, notes, error) &&
        tool_create_output(tool, REPLACED, error) && panel_write(panel, tool->output, error) &&
        targets_write(targets, panel, tool->output, error) &&
        pattern_write(pattern, tool->output, error) &&
        (constraints.rows.lines == 0 || constraints_write(&constraints, tool->output, error));
    constraints_free(&constraints);
    pattern_free(pattern);
    return ok;
}

static bool run(Tool *tool, const Settings *settings, Names *notes, Error *error)
{
    Panel *whole = tool_open_input(tool, error) ? panel_read(tool->input, error) : NULL;
    if (!whole)
        return false;
    Targets targets;
    Panel *selected =
        selection_apply(whole, tool->input, &settings->selection, &targets, notes, error);
    const bool ok = selected ? write_pattern(tool, whole, selected, &targets,
                                             &settings->information, notes, error)
                             : FAIL_IN(error, "%s", store_name(tool->input));
    panel_free(selected);
    panel_free(whole);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Tool tool = {
        .name = "pattern",
        .summary = "Chooses the series and months that the model sees, then lists the missing "
                   "cells in /pattern and classes each as leading, interior or edge. What "
                   "published aggregates and outside information say of them goes in /constraints.",
        .example = "pattern panel.h5 -o pattern.h5\n"
                   "pattern --target 'Real GDP' --horizon 3 panel.h5 -o pattern.h5\n"
                   "pattern --balanced --mask UNRATE:2020-03: --horizon 3 panel.h5 -o pattern.h5\n"
                   "pattern --horizon 12 --outside scenario.csv panel.h5 -o pattern.h5",
        .groups = {{selection_options, &settings.selection},
                   {information_options, &settings.information}},
    };
    tool_start(&tool, argc, argv);
    Error error;
    Names notes = {0};
    return notes_finish(&notes, &tool, run(&tool, &settings, &notes, &error), &error);
}
