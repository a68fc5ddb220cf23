/* Slice sampling in one dimension (Neal 2003), for conditionals with no standard form. */
#ifndef RAGGED_STATS_SLICE_H
#define RAGGED_STATS_SLICE_H

#include "base/random.h"

/* Up to a constant; -INFINITY outside the support. */
typedef double LogDensity(double x, const void *context);

/*
 * One step from x that leaves the density invariant. `width` is the first bracket: any value that
 * does not depend on x is valid, and a few standard deviations is fastest.
 */
double slice_step(LogDensity *log_density, const void *context, double x, double width,
                  Random *random);

#endif
