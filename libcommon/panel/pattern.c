#include "panel/pattern.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"
#include "panel/aggregation.h"

#include <math.h>
#include <stdlib.h>

static void add_series(Pattern *pattern, const Panel *panel, int i)
{
    const int last_observed = panel_last_value_row(panel, i);
    int first_observed = 0;
    while (first_observed < last_observed && !panel_has_value(panel, first_observed, i))
        first_observed++;
    first_observed = aggregation_period(panel, i, first_observed).first;
    for (int t = 0; t < panel->n_time; t++) {
        if (!isnan(*panel_y(panel, t, i)))
            continue;
        Gap gap = t < first_observed ? GAP_LEADING : GAP_INTERIOR;
        if (t > last_observed)
            gap = GAP_EDGE;
        const int cell = pattern->n_cells++;
        pattern->cell_time[cell] = t;
        pattern->cell_series[cell] = i;
        pattern->cell_gap[cell] = (int)gap;
    }
    pattern->first_cell[i + 1] = pattern->n_cells;
}

Pattern *pattern_find(const Panel *panel)
{
    int missing = 0;
    for (int k = 0; k < panel->n_time * panel->n_series; k++)
        missing += isnan(panel->y[k]) != 0;
    Pattern *pattern = NEW(Pattern, 1);
    *pattern = (Pattern){.cell_time = NEW(int, missing),
                         .cell_series = NEW(int, missing),
                         .cell_gap = NEW(int, missing),
                         .first_cell = NEW(int, panel->n_series + 1)};
    for (int i = 0; i < panel->n_series; i++)
        add_series(pattern, panel, i);
    return pattern;
}

void pattern_free(Pattern *pattern)
{
    if (!pattern)
        return;
    free(pattern->cell_time);
    free(pattern->cell_series);
    free(pattern->cell_gap);
    free(pattern->first_cell);
    free(pattern);
}

static bool check_stored(const Store *store, const char *path, const int *expected, int n_cells,
                         Error *error)
{
    int *stored = store_read_ints(store, path, &SHAPE(n_cells), error);
    bool ok = stored != NULL;
    for (int cell = 0; ok && cell < n_cells; cell++)
        if (stored[cell] != expected[cell])
            ok = FAIL(error,
                      "%s: %s[%d] is %d, not %d; list the missing cells of /panel/y by series and "
                      "then by time, or rerun pattern",
                      store_name(store), path, cell, stored[cell], expected[cell]);
    free(stored);
    return ok;
}

Pattern *pattern_read(const Store *store, const Panel *panel, Error *error)
{
    if (!store_require(store, "/pattern", "pattern", error))
        return NULL;
    Pattern *pattern = pattern_find(panel);
    const int n_cells = pattern->n_cells;
    if (check_stored(store, "/pattern/cell_time", pattern->cell_time, n_cells, error) &&
        check_stored(store, "/pattern/cell_series", pattern->cell_series, n_cells, error))
        return pattern;
    pattern_free(pattern);
    return NULL;
}

bool pattern_write(const Pattern *pattern, Store *store, Error *error)
{
    return store_axis_index(store, "/pattern/cell", 0, pattern->n_cells, error) &&
           store_write_ints(store, "/pattern/cell_time", "cell", pattern->cell_time, error) &&
           store_write_ints(store, "/pattern/cell_series", "cell", pattern->cell_series, error) &&
           store_write_ints(store, "/pattern/cell_gap", "cell", pattern->cell_gap, error) &&
           store_set_text(store, "/pattern/cell_gap", "legend", "0 leading, 1 interior, 2 edge",
                          error);
}

const char *pattern_gap_name(Gap gap)
{
    static const char *const names[] = {"leading", "interior", "edge"};
    return names[gap];
}
