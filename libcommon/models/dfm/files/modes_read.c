#include "models/dfm/files/modes_read.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static bool read_passed_over(PassedOver *other, const Store *store, int factors, Error *error)
{
    Shape shape = SHAPE(1, SHAPE_ANY, factors);
    double *path = store_read_finite(store, "/modes/other_f", &shape, error);
    double *latest =
        path ? store_read_finite(store, "/modes/other_latest_f", &SHAPE(1, factors), error) : NULL;
    int *days = latest ? store_read_days(store, "/modes/time", shape.size[1], error) : NULL;
    const bool ok = days != NULL;
    other->path = path;
    if (ok && shape.size[1] > 0) {
        other->periods = shape.size[1];
        other->first_day = days[0];
        other->latest = latest[0];
    }
    for (int t = 0; ok && t < other->periods; t++)
        path[t] = path[(ptrdiff_t)t * factors];
    free(days);
    free(latest);
    return ok;
}

static bool read_restriction(StoredModes *modes, const Store *store, int factors, Error *error)
{
    char *restriction = store_get_text(store, "/modes", "restriction");
    if (!restriction || strcmp(restriction, "none") == 0) {
        free(restriction);
        return true;
    }
    modes->restriction = restriction;
    Shape others = SHAPE(SHAPE_ANY);
    double *log_odds = store_read_doubles(store, "/modes/other_log_odds", &others, error);
    if (!log_odds)
        return false;
    const bool heavier = others.size[0] > 0 && log_odds[0] > 0;
    if (heavier)
        modes->passed_over.log_odds = log_odds[0];
    free(log_odds);
    return !heavier || read_passed_over(&modes->passed_over, store, factors, error);
}

bool stored_modes_read(StoredModes *modes, const Store *store, int factors, Error *error)
{
    *modes = (StoredModes){.adrift = NEW(bool, factors), .passed_over.log_odds = NAN};
    return !store_has(store, "/modes") ||
           (read_modes(modes, store, factors, error) && read_crossings(modes, store, error) &&
            read_restriction(modes, store, factors, error));
}

void stored_modes_free(StoredModes *modes)
{
    free(modes->adrift);
    free(modes->restriction);
    free(modes->passed_over.path);
    *modes = (StoredModes){0};
}
