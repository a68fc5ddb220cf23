/* The inverse Wishart law. */
#ifndef RAGGED_STATS_WISHART_H
#define RAGGED_STATS_WISHART_H

#include "base/random.h"

/*
 * Replaces an n x n scale matrix S, of which the lower triangle by rows is read, with both
 * triangles of a draw from IW(degrees, S), whose mean is S / (degrees - n - 1). Needs
 * degrees > n - 1, and 2 n^2 numbers of workspace. False if S is not positive definite.
 */
bool inverse_wishart_draw(int n, double degrees, double *matrix, double *workspace, Random *random);

#endif
