/* The section "bridge" of the settings, and what it says of one target's regressors. */
#ifndef RAGGED_MODELS_BRIDGE_SETTINGS_H
#define RAGGED_MODELS_BRIDGE_SETTINGS_H

#include "io/option.h"
#include "panel/target.h"

typedef enum { BRIDGE_AUTO, BRIDGE_ON, BRIDGE_OFF } BridgeUse;

typedef struct {
    int use; /* a BridgeUse; only a study makes anything of BRIDGE_AUTO but BRIDGE_ON */
    Names series, parts;
    double share, half_life, degrees;
    int most_series;
} BridgeSettings;

#define BRIDGE_DEFAULTS                                                                            \
    ((BridgeSettings){.share = 0.7, .half_life = 10, .degrees = 4, .most_series = 30})

extern const Option bridge_options[];

/* What the settings allow of one series. */
typedef struct {
    enum { ROLE_NONE, ROLE_CANDIDATE, ROLE_PART } kind;
    double weight, sd; /* of a part: its coefficient's prior, in transformed units */
} Role;

/* Fails if a part is badly written. It needs no data, so a study can ask before it samples. */
bool bridge_settings_check(const BridgeSettings *settings, Error *error);

/*
 * [series] for the target at this place among the targets, in its period that ends in a row. A new
 * array, or NULL on failure.
 */
Role *bridge_roles(const BridgeSettings *settings, const Panel *panel, const Targets *targets,
                   int place, int row, Error *error);

#endif
