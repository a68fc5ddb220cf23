/* An outlook in a store: /outlook, and for a scenario also /baseline and /difference. */
#ifndef RAGGED_RESULTS_OUTLOOK_GROUP_H
#define RAGGED_RESULTS_OUTLOOK_GROUP_H

#include "information/scenario.h"
#include "results/outlook/outlook.h"

/* "/outlook", "/baseline", "/difference" */
extern const char *const OUTLOOK_GROUPS[N_SIDES];

/* `run` is that of its draws. */
bool outlook_write(const Outlook *outlook, const EdgeDraws *run, Side side, Store *store,
                   Error *error);

bool outlook_is_stored(const Store *store, const char *group);

/* All but the draws. `panel` is the store's. Always call outlook_free. */
bool outlook_read(Outlook *outlook, const Store *store, const char *group, const Panel *panel,
                  Error *error);

/* The first `count` sides, which must have the same rows. Always free them all. */
bool outlook_read_sides(Outlook *sides, int count, const Store *store, const Panel *panel,
                        Error *error);

#endif
