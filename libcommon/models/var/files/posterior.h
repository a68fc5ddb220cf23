/* The VAR's /posterior. */
#ifndef RAGGED_MODELS_VAR_FILES_POSTERIOR_H
#define RAGGED_MODELS_VAR_FILES_POSTERIOR_H

#include "models/chains/draws.h"
#include "models/var/files/problem.h"
#include "models/var/state.h"

enum { VAR_QUANTITIES = 9 };

/* Lists what a draw of this model holds, and returns how many quantities that is. */
int var_quantities(const VarModel *model, Quantity quantities[VAR_QUANTITIES]);

/* Writes the state as a draw: the q-th of those quantities at values[q]. */
void var_record(VarState *state, float *const *values);

/* The axes that the quantities need, and the attribute model. */
bool var_posterior_begin(const VarProblem *problem, Store *store, Error *error);

/* Sets the parameters and variances to a stored draw of the same model; -1 is the last. */
bool var_posterior_read_draw(const Store *store, const VarProblem *problem, int chain, int draw,
                             VarState *state, Error *error);

#endif
