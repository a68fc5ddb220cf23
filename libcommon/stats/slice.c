#include "stats/slice.h"

#include <math.h>

enum { MOST_WIDENINGS = 16, MOST_SHRINKINGS = 200 };

double slice_step(LogDensity *log_density, const void *context, double x, double width,
                  Random *random)
{
    const double level = log_density(x, context) + log(random_uniform(random));
    double low = x - width * random_uniform(random);
    double high = low + width;
    int below = random_below(random, MOST_WIDENINGS);
    int above = MOST_WIDENINGS - 1 - below;
    while (below-- > 0 && log_density(low, context) > level)
        low -= width;
    while (above-- > 0 && log_density(high, context) > level)
        high += width;
    for (int i = 0; i < MOST_SHRINKINGS; i++) {
        const double candidate = low + (high - low) * random_uniform(random);
        if (log_density(candidate, context) > level)
            return candidate;
        *(candidate < x ? &low : &high) = candidate;
    }
    return x;
}
