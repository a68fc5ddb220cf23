#include "gauss/groups/constraints.h"

#include "gauss/groups/sparse_arrays.h"
#include "io/array.h"

static bool check_variances(const Store *store, const double *variance, int rows, Error *error)
{
    for (int row = 0; row < rows; row++)
        if (variance[row] < 0)
            return FAIL(error, "%s: /constraints/variance[%d] is %g; use 0 for a hard constraint",
                        store_name(store), row, variance[row]);
    return true;
}

bool constraints_read(const Store *store, int n_cells, Constraints *constraints, Error *error)
{
    *constraints = (Constraints){.rows.width = n_cells};
    if (!store_has(store, "/constraints"))
        return true;
    Shape rows = SHAPE(SHAPE_ANY);
    if (store_shape(store, "/constraints/variance", &rows, error))
        constraints->z = store_read_finite(store, "/constraints/z", &SHAPE(rows.size[0]), error);
    if (constraints->z)
        constraints->variance =
            store_read_finite(store, "/constraints/variance", &SHAPE(rows.size[0]), error);
    const bool ok =
        constraints->variance &&
        check_variances(store, constraints->variance, rows.size[0], error) &&
        sparse_arrays_read(store, "/constraints", rows.size[0], n_cells, &constraints->rows, error);
    if (!ok)
        constraints_free(constraints);
    return ok;
}

bool constraints_write(const Constraints *constraints, Store *store, Error *error)
{
    return store_axis_index(store, "/constraints/row", 0, constraints->rows.lines, error) &&
           sparse_arrays_write(&constraints->rows, store, "/constraints", error) &&
           store_write_doubles(store, "/constraints/z", "row", constraints->z, error) &&
           store_write_doubles(store, "/constraints/variance", "row", constraints->variance, error);
}
