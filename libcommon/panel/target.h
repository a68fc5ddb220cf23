/* The targets: the series that the user wants nowcast. The attribute "targets" of /panel. */
#ifndef RAGGED_PANEL_TARGET_H
#define RAGGED_PANEL_TARGET_H

#include "panel/panel.h"

enum { MOST_TARGETS = 32 };

/* The first is the one that leads. There may be none. */
typedef struct {
    int count;
    int series[MOST_TARGETS]; /* columns of the panel */
} Targets;

/*
 * Those that `store`, the panel's file, names and the panel has. Failing that, or if `store` is
 * NULL, the default: the first series of pipelines/presets/targets.txt that the panel has, in any
 * case, or else its only quarterly one. An empty attribute says that there is none.
 */
Targets targets_read(const Panel *panel, const Store *store);

/*
 * Those that `names` gives, which may be optional (see series.h); if it gives none, and unless
 * `named_only`, as targets_read among the series that are not `dropped`. To name a series that is
 * absent or dropped is an error.
 */
bool targets_choose(Targets *targets, const Panel *panel, const Store *store, const Names *names,
                    bool named_only, const bool *dropped, Names *notes, Error *error);

bool targets_write(const Targets *targets, const Panel *panel, Store *store, Error *error);

/* The position of the first name of the default that is among `series`; or -1. */
int targets_find_default(const Names *series);

/* The place of a series among the targets, from 0; or -1. */
int targets_find(const Targets *targets, int series);

#endif
