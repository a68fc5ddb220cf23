/* For *.simd.c files only: the terms of stats/volatility.h that its updates share. */
#ifndef RAGGED_STATS_VOLATILITY_TERMS_H
#define RAGGED_STATS_VOLATILITY_TERMS_H

#include "base/vector.h"
#include "stats/volatility.h"

INLINE Vec volatility_floored(const Volatility *paths, int t, int strip)
{
    const Vec u = vec_get(&paths->u[t], strip);
    return paths->floor ? u * u + vec_get(&paths->floor[t], strip) : u * u;
}

/* Month t adds -(h + v exp(-h)) / 2 to the log density; this is v. */
INLINE Vec volatility_square(const Volatility *paths, int t, int strip)
{
    const Vec shrink = vec_get(&paths->shrink[t], strip);
    return volatility_floored(paths, t, strip) * shrink * shrink + paths->offset;
}

#endif
