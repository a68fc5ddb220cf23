#include "gauss/groups/precision.h"

#include "gauss/folding.h"
#include "gauss/groups/sparse_arrays.h"
#include "io/array.h"
#include "io/attribute.h"
#include "panel/calendar.h"
#include "panel/pattern.h"

#include <math.h>
#include <stdio.h>

static bool fold_triangles(const Sparse *square, Sparse *matrix, const Store *store, Error *error)
{
    Folding folding = folding_analyse(square, matrix);
    const bool ok = folding_apply(&folding, square, "/precision", matrix, error);
    folding_free(&folding);
    return ok || FAIL_IN(error, "%s", store_name(store));
}

/* Any precision will do, unless the file also says which cells it should be of. */
static bool expected_cells(const Store *store, Shape *cells, Error *error)
{
    *cells = SHAPE(SHAPE_ANY);
    Shape listed;
    if (!store_has(store, "/pattern/cell_time"))
        return true;
    if (!store_shape(store, "/pattern/cell_time", &listed, error))
        return false;
    if (listed.rank == 1)
        *cells = listed;
    return true;
}

bool precision_read(const Store *store, Precision *precision, Error *error)
{
    *precision = (Precision){0};
    Shape cells;
    if (!store_require(store, "/precision", "build-precision", error) ||
        !expected_cells(store, &cells, error))
        return false;
    precision->rhs = store_read_finite(store, "/precision/rhs", &cells, error);
    precision->log_density_at_zero =
        store_get_double(store, "/precision", "log_density_at_zero", NAN);
    precision->has_density = isfinite(precision->log_density_at_zero);
    Sparse square = {0};
    const int size = cells.size[0];
    const bool ok = precision->rhs &&
                    sparse_arrays_read(store, "/precision", size, size, &square, error) &&
                    fold_triangles(&square, &precision->matrix, store, error);
    sparse_free(&square);
    if (!ok)
        precision_free(precision);
    return ok;
}

bool precision_write(const Precision *precision, Store *store, Error *error)
{
    return store_axis_index(store, "/precision/cell", 0, precision->matrix.lines, error) &&
           sparse_arrays_write(&precision->matrix, store, "/precision", error) &&
           store_write_doubles(store, "/precision/rhs", "cell", precision->rhs, error) &&
           (!precision->has_density || store_set_double(store, "/precision", "log_density_at_zero",
                                                        precision->log_density_at_zero, error));
}

void precision_explain_failure(const Store *store, int bad_cell, Error *error)
{
    Error unnamed;
    Panel *panel = store_has(store, "/pattern") ? panel_read(store, &unnamed) : NULL;
    Pattern *pattern = panel ? pattern_read(store, panel, &unnamed) : NULL;
    char name[256] = "counted from 0";
    if (pattern && bad_cell < pattern->n_cells)
        (void)snprintf(name, sizeof name, "%s in %s",
                       panel->series.items[pattern->cell_series[bad_cell]],
                       calendar_month_text(panel->time[pattern->cell_time[bad_cell]]).text);
    error_set(error,
              "%s: /precision is not positive definite at cell %d (%s); check the program or the "
              "parameters that built it",
              store_name(store), bad_cell, name);
    pattern_free(pattern);
    panel_free(panel);
}
