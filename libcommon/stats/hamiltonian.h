/*
 * Hamiltonian Monte Carlo (Neal 2011) with a dense mass matrix. The mass is the target's curvature,
 * averaged over points that the chain visits in warm-up.
 */
#ifndef RAGGED_STATS_HAMILTONIAN_H
#define RAGGED_STATS_HAMILTONIAN_H

#include "base/memory.h"
#include "base/random.h"

/* The log density, up to a constant, and its gradient. -INFINITY where they cannot be computed. */
typedef double SmoothDensity(const double *x, double *gradient, void *context);

typedef struct {
    int dimension;
    SmoothDensity *density;
    void *context;

    /* The tuning. */
    double *mass_root; /* [dimension][dimension] L, in the lower triangle; the mass is L L' */
    double step;
    int measurements;

    double *point, *momentum, *force, *shift;
} Hamiltonian;

Hamiltonian hamiltonian_new(int dimension, SmoothDensity *density, void *context, Arena *arena);

/* Begins the tuning, from rough upper bounds on the coordinates' standard deviations. */
void hamiltonian_start(Hamiltonian *sampler, const double *scale);

/*
 * Follows one trajectory from x, and leaves the density invariant. Returns the chance with which
 * its end was accepted.
 */
double hamiltonian_move(Hamiltonian *sampler, int leapfrogs, double *x, Random *random);

/* For warm-up only: a chain that is being tuned does not have the target as its law. */

void hamiltonian_tune_step(Hamiltonian *sampler, double acceptance);

/* Adds the curvature at x to the average. Takes a gradient for each dimension, and allocates. */
void hamiltonian_tune_mass(Hamiltonian *sampler, const double *x);

#endif
