#include "models/dfm/files/modes_read.h"

#include "base/memory.h"
#include "io/array.h"

#include <stdlib.h>

static bool read_modes(StoredModes *modes, const Store *store, int factors, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY);
    int *has_chains = store_read_ints(store, "/modes/has_chains", &shape, error);
    if (!has_chains)
        return false;
    modes->found = shape.size[0];
    int *follows =
        store_read_ints(store, "/modes/follows_anchor", &SHAPE(modes->found, factors), error);
    const bool ok = follows != NULL;
    for (int m = 0; ok && m < modes->found; m++) {
        modes->sampled += has_chains[m] != 0;
        for (int j = 0; has_chains[m] && j < factors; j++)
            modes->adrift[j] |= !follows[m * factors + j];
    }
    free(follows);
    free(has_chains);
    return ok;
}

static bool read_crossings(StoredModes *modes, const Store *store, Error *error)
{
    Shape readings, tries = SHAPE(SHAPE_ANY);
    if (!store_shape(store, "/modes/reading_f", &readings, error))
        return false;
    modes->readings = readings.size[0];
    int *accepted = store_read_ints(store, "/modes/crossing_accepted", &tries, error);
    if (!accepted)
        return false;
    modes->crossings = tries.size[0];
    for (int i = 0; i < modes->crossings; i++)
        modes->crossings_made += accepted[i] != 0;
    free(accepted);
    return true;
}

bool stored_modes_read(StoredModes *modes, const Store *store, int factors, Error *error)
{
    *modes = (StoredModes){.adrift = NEW(bool, factors)};
    return !store_has(store, "/modes") ||
           (read_modes(modes, store, factors, error) && read_crossings(modes, store, error));
}

void stored_modes_free(StoredModes *modes)
{
    free(modes->adrift);
    *modes = (StoredModes){0};
}
