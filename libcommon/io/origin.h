/* The root attributes that say which data a file is of. Every stage passes them on. */
#ifndef RAGGED_IO_ORIGIN_H
#define RAGGED_IO_ORIGIN_H

#include "io/store.h"

/* A text is NULL if the file has none. */
typedef struct {
    char *vintage;       /* "2020-05" or "2020-05-17" */
    char *checksum;      /* of the data file */
    char *added_sources; /* a line for each further file, with its checksum */
    bool simulated;
    bool pseudo_real_time; /* later data, cut back to the vintage by their publication delays */
} Origin;

Origin origin_read(const Store *store);
void origin_free(Origin *origin);
bool origin_write(const Origin *origin, Store *store, Error *error);

/* A new string, which is "" if the file names none. */
char *origin_vintage(const Store *store);

bool origin_is_simulated(const Store *store);

/* Whether the two were made from different files, as far as both can say. */
bool origins_differ(const Origin *first, const Origin *second);

#endif
