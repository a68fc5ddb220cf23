/*
 * A proposal for a whole log-volatility path that is all but its exact conditional.
 *
 * Each h_t may move from a given centre path by a whole number of steps. That makes the path a
 * hidden Markov chain, which can be drawn exactly and whose probabilities are known. With steps
 * near the walk's own standard deviation, sums over the lattice are as good as integrals.
 */
#ifndef RAGGED_STATS_LATTICE_H
#define RAGGED_STATS_LATTICE_H

#include "base/random.h"

enum { LATTICE_REACH = 7, LATTICE_POINTS = 16 }; /* steps either way; and room for them */

/* The model of stats/volatility.h for one series, with a free end. */
typedef struct {
    int length;
    const double *v; /* (shrink u)^2 + offset */
    double h0, sigma2;
    double (*forward)[LATTICE_POINTS]; /* work: a row for each month */
} Lattice;

/* Up to a constant. */
double lattice_log_density(const Lattice *lattice, const double *h);

/*
 * The log of the sum of the densities of all paths around `centre`: a path is proposed with its
 * density over that sum. Not finite if they all underflow.
 */
double lattice_log_sum(const Lattice *lattice, const double *centre);

/* Draws one of the paths of the last finite sum. */
void lattice_draw(const Lattice *lattice, const double *centre, Random *random, double *h);

#endif
