/* From a line of outside information to a statement about cells. */
#ifndef RAGGED_MODELS_INFORMATION_CLAIM_H
#define RAGGED_MODELS_INFORMATION_CLAIM_H

#include "models/information/ledger.h"
#include "models/information/outside.h"

/* Adds one row. The message on failure does not say where the line is. */
bool claim_enter(const Claim *claim, Ledger *ledger, Error *error);

#endif
