#include "gauss/groups/precision.h"

#include "gauss/groups/sparse_arrays.h"
#include "io/array.h"
#include "io/attribute.h"
#include "panel/calendar.h"
#include "panel/pattern.h"

#include <math.h>
#include <stdio.h>

/* Relative to the two diagonal entries; allows for a product such as G' S G in single precision. */
static const double ASYMMETRY = 1e-6;

static double entry_at(const Sparse *matrix, int line, int position)
{
    const int k = sparse_find(matrix, line, position);
    return k < 0 ? 0 : matrix->data[k];
}

static bool has_both_triangles(const Sparse *square)
{
    bool lower = false, upper = false;
    for (int j = 0; j < square->lines; j++)
        for (int k = square->indptr[j]; k < square->indptr[j + 1]; k++) {
            lower |= square->indices[k] > j && square->data[k] != 0;
            upper |= square->indices[k] < j && square->data[k] != 0;
        }
    return lower && upper;
}

static bool check_symmetry(const Sparse *square, const Store *store, Error *error)
{
    for (int j = 0; j < square->lines; j++)
        for (int k = square->indptr[j]; k < square->indptr[j + 1]; k++) {
            const int i = square->indices[k];
            const double mirror = entry_at(square, i, j);
            const double scale = sqrt(fabs(entry_at(square, i, i) * entry_at(square, j, j)));
            if (fabs(square->data[k] - mirror) > ASYMMETRY * scale)
                return FAIL(error,
                            "%s: /precision is not symmetric: K[%d,%d] is %g but K[%d,%d] is %g; "
                            "write the lower triangle alone",
                            store_name(store), i, j, square->data[k], j, i, mirror);
        }
    return true;
}

static bool fold_triangles(const Sparse *square, Sparse *matrix, const Store *store, Error *error)
{
    const bool both = has_both_triangles(square);
    if (both && !check_symmetry(square, store, error))
        return false;
    Triplets triplets = {0};
    for (int j = 0; j < square->lines; j++)
        for (int k = square->indptr[j]; k < square->indptr[j + 1]; k++)
            if (!both || square->indices[k] >= j)
                triplets_add_symmetric(&triplets, square->indices[k], j, square->data[k]);
    *matrix = triplets_compress(&triplets, square->lines, square->lines);
    return true;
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
