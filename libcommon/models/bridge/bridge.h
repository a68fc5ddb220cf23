/* Pools each target's nowcasts with those of a bridge equation. See docs/methods/bridge.md. */
#ifndef RAGGED_MODELS_BRIDGE_BRIDGE_H
#define RAGGED_MODELS_BRIDGE_BRIDGE_H

#include "models/bridge/settings.h"

/*
 * `output` holds a copy of `input`. This replaces the draws of the targets' unpublished cells by
 * the pooled ones, so that all that is made from them shows one nowcast, and adds /bridge. With
 * nothing to pool it writes nothing; `notes` says why, if the user may wonder.
 */
bool bridge_pool(const Store *input, Store *output, const BridgeSettings *settings, int seed,
                 Names *notes, Error *error);

#endif
