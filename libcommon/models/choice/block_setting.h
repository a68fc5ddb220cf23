/* Blocks that were chosen, as the setting dfm.blocks. */
#ifndef RAGGED_MODELS_CHOICE_BLOCK_SETTING_H
#define RAGGED_MODELS_CHOICE_BLOCK_SETTING_H

#include "panel/panel.h"

#include <jansson.h>

/* `loads` is series x factors, and only copies do not load on the first. A new reference. */
json_t *block_setting(const Panel *panel, const bool *loads, int factors, Names *notes);

#endif
