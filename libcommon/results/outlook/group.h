/* An outlook in a store: /outlook, and for a scenario also /baseline and /difference. */
#ifndef RAGGED_RESULTS_OUTLOOK_GROUP_H
#define RAGGED_RESULTS_OUTLOOK_GROUP_H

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

/* A scenario's name, and what it assumes, in words. */
bool scenario_label_write(Store *store, const char *name, const Names *assumptions, Error *error);

/* False if the store holds no scenario. The name is a new string; the assumptions are appended. */
bool scenario_label_read(const Store *store, char **name, Names *assumptions);

#endif
