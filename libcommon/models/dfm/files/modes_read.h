/* The group /modes, read back. Its writer is in modes.c. */
#ifndef RAGGED_MODELS_DFM_FILES_MODES_READ_H
#define RAGGED_MODELS_DFM_FILES_MODES_READ_H

#include "io/store.h"

typedef struct {
    int found, sampled;            /* modes: all that the search kept, and those that have chains */
    int readings;                  /* of the sample's largest shock */
    int crossings, crossings_made; /* between the readings: tried, and accepted */
    bool *adrift; /* by factor: it leaves its anchor in a sampled mode, so it has no sign */
} StoredModes;

/* Without the group, no factor is adrift and the counts are 0. Always call stored_modes_free. */
bool stored_modes_read(StoredModes *modes, const Store *store, int factors, Error *error);
void stored_modes_free(StoredModes *modes);

#endif
