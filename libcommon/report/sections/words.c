/* Series, units and lists in plain words. */
#include "report/sections/sections.h"

#include <stdlib.h>

const char *series_description(const Findings *findings, const char *name)
{
    const int series = panel_find_series(findings->detail.panel, name);
    return series < 0 ? "" : panel_description(findings->detail.panel, series);
}

void print_series(Page *page, const Findings *findings, const char *name)
{
    const char *description = series_description(findings, name);
    if (*description)
        page_print(page, "%s (%s)", name, description);
    else
        page_print(page, "%s", name);
}

bool series_are_grouped(const Panel *panel)
{
    for (int i = 1; i < panel->n_series; i++)
        if (panel->group[i] != panel->group[0])
            return true;
    return false;
}

Phrase factor_unit(const Findings *findings, int factor)
{
    const Names *anchors = &findings->study.lead->method.anchors;
    const Panel *panel = findings->detail.panel;
    const int anchor = anchors->count ? panel_find_series(panel, anchors->items[factor]) : -1;
    if (anchor < 0)
        return phrase("standard deviations of its anchor");
    return phrase("standard deviations of %s (%s)", units_transformation(panel, anchor).text,
                  phrase_short(anchors->items[factor], 30).text);
}

char *prose_list(const Names *items)
{
    if (items->count < 2)
        return names_join(items, "");
    char *most = names_join(&(Names){items->items, items->count - 1}, ", ");
    char *all = memory_format("%s and %s", most, items->items[items->count - 1]);
    free(most);
    return all;
}
