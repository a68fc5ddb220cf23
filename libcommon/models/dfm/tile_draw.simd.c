/* The draw of a tile's loadings: a small Cholesky factor in each lane. */
#include "models/dfm/tile.h"

#include "base/vector.h"

enum { MOST_MOMENTS = (MAX_FACTORS + 1) * (MAX_FACTORS + 2) / 2 };

INLINE Vec moment(const Lanes *moments, int strip, int a, int b)
{
    return vec_get(&moments[a < b ? moment_index(b, a) : moment_index(a, b)], strip);
}

/*
 * Fills `factor`, laid out as the moments, with L and in the last row L' times the mean. The
 * diagonal holds reciprocals, and 0 for a fixed loading, which so drops out. Gives the lanes whose
 * precision is positive definite.
 */
INLINE VecInt find_law(const DfmTileLoadings *loadings, const Lanes *moments, int strip,
                       Vec *factor)
{
    const int k = loadings->factors;
    VecInt definite = vec_all(0) == 0;
    for (int b = 0; b < k; b++) {
        const Vec weight = vec_get(&loadings->weight[b], strip), *own = &factor[moment_index(b, 0)];
        for (int a = b; a <= k; a++) {
            Vec *row = &factor[moment_index(a, 0)], rest = moment(moments, strip, a, b);
            for (int j = 0; j < b; j++)
                rest -= row[j] * own[j];
            if (a == b) {
                const VecInt usable = (weight > 0) & (rest + weight > 0);
                definite &= usable | (weight == 0);
                row[b] = vec_select(usable, 1 / vec_sqrt(rest + weight), vec_all(0));
            } else {
                row[b] =
                    (a < k ? rest : rest + weight * vec_get(&loadings->gap[b], strip)) * own[b];
            }
        }
    }
    return definite;
}

void KERNEL(dfm_tile_draw_loadings)(DfmTileLoadings *loadings, float overrelaxation, Lanes *moments)
{
    const int k = loadings->factors;
    const float fresh = __builtin_sqrtf(1 - overrelaxation * overrelaxation);
    FOR_EACH_STRIP (strip) {
        Vec factor[MOST_MOMENTS], change[MAX_FACTORS];
        const VecInt definite = find_law(loadings, moments, strip, factor);
        for (int b = k - 1; b >= 0; b--) {
            Vec rest = (1 + overrelaxation) * factor[moment_index(k, b)] +
                       fresh * vec_get(&loadings->change[b], strip);
            for (int a = b + 1; a < k; a++)
                rest -= factor[moment_index(a, b)] * change[a];
            change[b] = vec_select(definite, rest * factor[moment_index(b, b)], vec_all(0));
            vec_put(&loadings->change[b], strip, change[b]);
        }
        for (int a = 0; a < k; a++) {
            Vec slope = moment(moments, strip, k, a);
            for (int b = 0; b < k; b++)
                slope -= moment(moments, strip, a, b) * change[b];
            vec_put(&moments[moment_index(k, a)], strip, slope);
        }
    }
}
