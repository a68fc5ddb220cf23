#include "models/choice/block_setting.h"

#include "base/memory.h"
#include "panel/notes.h"

#include <stdlib.h>

/* A name ends in '?', since a later vintage or the balanced panel may lack the series. */
static json_t *list_by_factor(const Panel *panel, const bool *loads, int factors)
{
    json_t *blocks = json_pack("[s]", "all");
    for (int j = 1; j < factors; j++) {
        json_t *block = json_array();
        for (int i = 0; i < panel->n_series; i++)
            if (loads[i * factors + j])
                json_array_append_new(block, json_sprintf("%s?", panel->series.items[i]));
        json_array_append_new(blocks, block);
    }
    return blocks;
}

/* The other form of the setting, which alone can make exceptions to "all". */
static json_t *list_by_series(const Panel *panel, const bool *loads, int factors)
{
    json_t *blocks = json_pack("{s[i]}", "all", 1);
    for (int i = 0; i < panel->n_series; i++) {
        json_t *row = json_array();
        for (int j = 0; j < factors; j++)
            if (loads[i * factors + j])
                json_array_append_new(row, json_integer(j + 1));
        char *name = memory_format("%s?", panel->series.items[i]);
        json_object_set_new(blocks, name, row);
        free(name);
    }
    return blocks;
}

static int count_block(const bool *loads, int series, int factors, int j)
{
    int count = 0;
    for (int i = 0; i < series; i++)
        count += loads[i * factors + j];
    return count;
}

json_t *block_setting(const Panel *panel, const bool *loads, int factors, Names *notes)
{
    const int copies = panel->n_series - count_block(loads, panel->n_series, factors, 0);
    Names sizes = {0};
    for (int j = 1; j < factors; j++)
        notes_add(&sizes, "%d", count_block(loads, panel->n_series, factors, j));
    char *text = names_join(&sizes, ", ");
    if (factors > 1)
        notes_add(notes, "blocks: all series load on factor 1; on the others, %s", text);
    if (copies > 0)
        notes_add(notes, "copies count once, so %d series load%s on no factor", copies,
                  copies == 1 ? "s" : "");
    free(text);
    names_free(&sizes);
    return (copies > 0 ? list_by_series : list_by_factor)(panel, loads, factors);
}
