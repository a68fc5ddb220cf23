/* The settings' section "var", which describes a VarSpec. */
#ifndef RAGGED_MODELS_VAR_FILES_SETTINGS_H
#define RAGGED_MODELS_VAR_FILES_SETTINGS_H

#include "io/option.h"
#include "models/var/model.h"

extern const Option var_options[];

#endif
