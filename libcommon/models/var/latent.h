/*
 * The equations of the latent series, with the missing cells integrated out.
 *
 * Given a latent series' path, its equation is known as if every period had been observed; given
 * the equation, the path follows it closely. Gibbs steps between the two therefore crawl. These
 * moves see only what the data say. They spoil the cells, which must be drawn next.
 */
#ifndef RAGGED_MODELS_VAR_LATENT_H
#define RAGGED_MODELS_VAR_LATENT_H

#include "models/var/missing.h"
#include "stats/hamiltonian.h"

typedef struct VarLatentWork VarLatentWork;

/* How many parameters the move changes: the latent series' coefficients and rows of Sigma. */
size_t var_latent_dimension(const VarModel *model);

/* For one state and its missing cells' workspace, both borrowed. Needs a latent series. */
VarLatentWork *var_latent_work_new(VarState *state, VarMissingWork *missing, Arena *arena);

/* Its tuning lasts from sweep to sweep. */
Hamiltonian *var_latent_sampler(VarLatentWork *work);

/* Tunes the mass to the curvature at the state. For warm-up only. */
void var_latent_tune(VarLatentWork *work);

/* One trajectory, once the mass has been tuned. Returns its chance of acceptance. */
double var_move_latent(VarLatentWork *work);

#endif
