#include "gauss/groups/imputed.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"

#include <math.h>

static bool read_variance(const Store *store, Imputed *imputed, Error *error)
{
    const int cells = imputed->n_cells;
    imputed->variance = store_has(store, "/imputed/variance")
                            ? store_read_finite(store, "/imputed/variance", &SHAPE(cells), error)
                            : NEW(double, cells);
    for (int cell = 0; imputed->variance && cell < cells; cell++)
        if (imputed->variance[cell] < 0)
            return FAIL(error, "%s: /imputed/variance[%d] is negative; run sample-missing again",
                        store_name(store), cell);
    return imputed->variance != NULL;
}

static bool read_draws(const Store *store, Imputed *imputed, Error *error)
{
    if (!store_has(store, "/imputed/draws"))
        return true;
    Shape shape = SHAPE(SHAPE_ANY, imputed->n_cells);
    imputed->draws = store_read_finite(store, "/imputed/draws", &shape, error);
    imputed->n_draws = shape.size[0];
    return imputed->draws != NULL;
}

bool imputed_read(const Store *store, int n_cells, Imputed *imputed, Error *error)
{
    *imputed = (Imputed){.n_cells = n_cells};
    if (!store_require(store, "/imputed", "sample-missing", error))
        return false;
    imputed->log_determinant = store_get_double(store, "/imputed", "log_determinant", NAN);
    imputed->log_integral = store_get_double(store, "/imputed", "log_integral", NAN);
    imputed->log_likelihood = store_get_double(store, "/imputed", "log_likelihood", NAN);
    imputed->log_constraint_density =
        store_get_double(store, "/imputed", "log_constraint_density", NAN);
    imputed->mean = store_read_finite(store, "/imputed/mean", &SHAPE(n_cells), error);
    const bool ok =
        imputed->mean && read_variance(store, imputed, error) && read_draws(store, imputed, error);
    if (!ok)
        imputed_free(imputed);
    return ok;
}

bool imputed_write(const Imputed *imputed, Store *store, Error *error)
{
    return store_axis_index(store, "/imputed/cell", 0, imputed->n_cells, error) &&
           store_axis_index(store, "/imputed/draw", 0, imputed->n_draws, error) &&
           store_write_doubles(store, "/imputed/mean", "cell", imputed->mean, error) &&
           store_write_doubles(store, "/imputed/variance", "cell", imputed->variance, error) &&
           store_write_doubles(store, "/imputed/draws", "draw,cell", imputed->draws, error) &&
           store_set_double(store, "/imputed", "log_determinant", imputed->log_determinant,
                            error) &&
           store_set_double(store, "/imputed", "log_integral", imputed->log_integral, error) &&
           store_set_double(store, "/imputed", "log_constraint_density",
                            imputed->log_constraint_density, error) &&
           (isnan(imputed->log_likelihood) ||
            store_set_double(store, "/imputed", "log_likelihood", imputed->log_likelihood, error));
}
