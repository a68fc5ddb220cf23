/* The group /modes, read back. Its writer is in modes.c. */
#ifndef RAGGED_MODELS_DFM_FILES_MODES_READ_H
#define RAGGED_MODELS_DFM_FILES_MODES_READ_H

#include "io/store.h"

/* Factor 1 in a reading of the largest shock that is heavier than the one the draws are held to. */
typedef struct {
    double log_odds; /* in its favour; NaN if there is no such reading, and the rest is empty */
    int periods, first_day; /* of the shock; the day counts from 1970 */
    double *path;           /* over those periods */
    double latest;          /* in the last period with data */
} PassedOver;

typedef struct {
    int found, sampled;            /* modes: all that the search kept, and those that have chains */
    int readings;                  /* of the sample's largest shock */
    int crossings, crossings_made; /* between the readings: tried, and accepted */
    bool *adrift;      /* by factor: it leaves its anchor in a sampled mode, so it has no sign */
    char *restriction; /* the kind of reading that the draws are held to, or NULL */
    PassedOver passed_over;
} StoredModes;

/* Without the group, no factor is adrift and the counts are 0. Always call stored_modes_free. */
bool stored_modes_read(StoredModes *modes, const Store *store, int factors, Error *error);
void stored_modes_free(StoredModes *modes);

#endif
