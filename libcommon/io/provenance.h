/* The root attributes that say how a file was made: history and config. */
#ifndef RAGGED_IO_PROVENANCE_H
#define RAGGED_IO_PROVENANCE_H

#include "io/store.h"

#include <jansson.h>

/* Adds a line to the history, and merges `settings` into the config of earlier stages. */
bool provenance_record(Store *store, const char *command, json_t *settings, Error *error);

/* The commands, as a new string, and the settings of all of them. NULL if the file has none. */
char *provenance_history(const Store *store);
json_t *provenance_settings(const Store *store);

#endif
