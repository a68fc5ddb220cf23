/* The setting dfm.anchors: for each factor, a series' name or a list of alternatives. */
#ifndef RAGGED_PANEL_ANCHORS_H
#define RAGGED_PANEL_ANCHORS_H

#include "io/names.h"

#include <jansson.h>
#include <stdbool.h>

/* The setting, or for NULL the paper's anchors. A new reference. */
json_t *anchors_in_force(json_t *setting);

/* Fills an empty list with an entry's names, best first. False unless it is one or more names. */
bool anchor_names(const json_t *entry, Names *names);

#endif
