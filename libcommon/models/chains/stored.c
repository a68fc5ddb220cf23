#include "models/chains/stored.h"

#include "base/memory.h"
#include "io/limits.h"
#include "io/path.h"

#include <math.h>
#include <stdlib.h>

enum { BATCH_VALUES = 1 << 21 };

bool stored_run_read(StoredRun *run, const Store *store, Error *error)
{
    *run = (StoredRun){.store = store};
    if (!store_require(store, "/posterior", "gibbs-dfm", error))
        return false;
    run->panel = panel_read(store, error);
    run->pattern = run->panel ? pattern_read(store, run->panel, error) : NULL;
    if (!run->pattern)
        return false;
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY, run->pattern->n_cells);
    if (!stored_run_expect(run, "y_missing", &shape, error))
        return false;
    run->chains = shape.size[0];
    run->draws = shape.size[1];
    return (run->chains >= 1 && run->chains <= LIMIT_CHAINS && run->draws >= 1 &&
            run->draws <= LIMIT_DRAWS) ||
           FAIL(error, "%s: /posterior cannot have %d chains of %d draws" FIX_THE_WRITER,
                store_name(store), run->chains, run->draws);
}

void stored_run_free(StoredRun *run)
{
    pattern_free(run->pattern);
    panel_free(run->panel);
    *run = (StoredRun){0};
}

bool stored_run_expect(const StoredRun *run, const char *name, Shape *shape, Error *error)
{
    const Path path = path_in("/posterior", name);
    Shape found;
    if (!store_require(run->store, path.text, "gibbs-dfm", error) ||
        !store_shape(run->store, path.text, &found, error))
        return false;
    bool fits = found.rank == shape->rank;
    for (int axis = 0; fits && axis < found.rank; axis++)
        fits = shape->size[axis] == SHAPE_ANY || shape->size[axis] == found.size[axis];
    if (!fits)
        return FAIL(error,
                    "%s: the shape of %s does not fit the panel and the other draws" FIX_THE_WRITER,
                    store_name(run->store), path.text);
    *shape = found;
    return true;
}

double *stored_run_slab(const StoredRun *run, const char *name, int chain, int first, int count,
                        Error *error)
{
    const Path path = path_in("/posterior", name);
    Shape shape;
    if (!store_shape(run->store, path.text, &shape, error))
        return NULL;
    const int start[SHAPE_MAX_RANK] = {chain, first};
    shape.size[0] = 1;
    shape.size[1] = count;
    const size_t length = shape_count(&shape);
    double *values = NEW(double, length);
    bool ok = length == 0 ||
              store_read_slab_doubles(run->store, path.text, start, shape.size, values, error);
    for (size_t i = 0; ok && i < length; i++)
        ok = isfinite(values[i]) || FAIL(error, "%s: %s is not finite in chain %d" FIX_THE_WRITER,
                                         store_name(run->store), path.text, chain);
    if (ok)
        return values;
    free(values);
    return NULL;
}

int stored_run_batch(const StoredRun *run, int first, size_t values)
{
    const int most = 1 + (int)(BATCH_VALUES / (values + 1)), left = run->draws - first;
    return left < most ? left : most;
}
