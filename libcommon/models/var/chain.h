/* A Markov chain: a state, its blocks' workspaces, and the order in which a sweep runs them. */
#ifndef RAGGED_MODELS_VAR_CHAIN_H
#define RAGGED_MODELS_VAR_CHAIN_H

#include "models/var/blocks.h"
#include "models/var/latent.h"

typedef struct {
    VarState *state;
    VarCoefficientWork *coefficients;
    VarMissingWork *missing;
    VarLatentWork *latent; /* NULL unless the model has leapfrogs and latent series */
    Arena arena;
} VarChain;

/* Starts at white noise. NULL if the constraints contradict each other. */
VarChain *var_chain_new(const VarModel *model, Random random, Error *error);
void var_chain_free(VarChain *chain);

/*
 * Takes the chain far from others that start at the same cells. What the hard constraints leave
 * free of each latent series is multiplied by a random factor, of either sign.
 */
void var_scatter_start(VarChain *chain);

/* Sweeps first to end - 1 of a warm-up of this length, which tune the move of latent.h. */
bool var_warm_up(VarChain *chain, int first, int end, int length, Error *error);

bool var_advance(VarChain *chain, int sweeps, Error *error);

#endif
