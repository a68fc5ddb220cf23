/* Sums over a tile's months, from which the volatilities' parameters are drawn. */
#include "stats/volatility.h"

#include "base/vector.h"

void KERNEL(volatility_roughness)(const Volatility *paths, Lanes *sum, Lanes *squares)
{
    FOR_EACH_STRIP (strip) {
        Vec first = vec_all(0), second = vec_all(0);
        for (int t = 0; t < paths->length; t++) {
            const Vec before = vec_get(&paths->h[t - 1], strip);
            const Vec shock = (vec_get(&paths->h[t], strip) - before) +
                              paths->reversion * (before - vec_get(&paths->level, strip));
            first += shock;
            second += shock * shock;
        }
        vec_put(sum, strip, first);
        vec_put(squares, strip, second);
    }
}

void KERNEL(volatility_precisions)(const Lanes *root, const Lanes *shrink, int length, Lanes *sum)
{
    FOR_EACH_STRIP (strip) {
        Vec total = vec_all(0);
        for (int t = 0; t < length; t++) {
            const Vec unscaled = vec_get(&root[t], strip) / vec_get(&shrink[t], strip);
            total += unscaled * unscaled;
        }
        vec_put(sum, strip, total);
    }
}
