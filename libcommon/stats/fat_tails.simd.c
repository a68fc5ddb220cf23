#include "stats/fat_tails.h"

#include "base/vector_random.h"

#include <math.h>

INLINE VecInt lanes_in_use(const FatTails *errors, int strip)
{
    VecInt index = {0};
    for (int i = 0; i < WIDTH; i++)
        index[i] = strip + i;
    return index < errors->lanes;
}

/*
 * One try of Marsaglia and Tsang's gamma sampler for each error. A rejected try keeps the old
 * scale, which is valid because its chance does not depend on that scale.
 */
void KERNEL(fat_tails_student)(const FatTails *errors, float degrees, LaneRandom *random)
{
    const float d = (degrees + 1) / 2 - 1.0F / 3;
    const float c = 1 / sqrtf(9 * d);
    FOR_EACH_STRIP (strip) {
        VecRandom held = vec_random_get(random, strip);
        const VecInt in_use = lanes_in_use(errors, strip);
        Vec normal[2] = {0};
        for (int t = 0; t < errors->length; t++) {
            if (t % 2 == 0)
                vec_normal_pair(&held, &normal[0], &normal[1]);
            const Vec x = normal[t % 2];
            const Vec cube = (1 + c * x) * (1 + c * x) * (1 + c * x);
            const Vec log_ratio = x * x / 2 + d * (1 - cube + vec_log(cube));
            const VecInt accepted =
                in_use & (cube > 1e-20F) & (vec_log(vec_uniform(&held)) < log_ratio);
            const Vec root = vec_exp(-0.5F * vec_get(&errors->h[t], strip));
            const Vec z = root * vec_get(&errors->u[t], strip);
            const Vec shrink = vec_select(accepted, vec_sqrt(2 * d * cube / (degrees + z * z)),
                                          vec_get(&errors->shrink[t], strip));
            vec_put(&errors->shrink[t], strip, shrink);
            vec_put(&errors->root[t], strip, shrink * root);
        }
        vec_random_put(random, strip, &held);
    }
}

/* Metropolis-Hastings: propose no outlier, or one of a size from the prior, with equal chance. */
void KERNEL(fat_tails_outliers)(const FatTails *errors, const Lanes *probability,
                                LaneRandom *random, Lanes *count)
{
    FOR_EACH_STRIP (strip) {
        VecRandom held = vec_random_get(random, strip);
        const VecInt in_use = lanes_in_use(errors, strip);
        const Vec one = vec_all(1);
        const Vec odds = vec_get(probability, strip) / (1 - vec_get(probability, strip));
        Vec outliers = vec_all(0);
        for (int t = 0; t < errors->length; t++) {
            const Vec root = vec_exp(-0.5F * vec_get(&errors->h[t], strip));
            const Vec z = root * vec_get(&errors->u[t], strip);
            const Vec size = 16 * vec_uniform(&held) - 6;
            const Vec old = vec_get(&errors->shrink[t], strip);
            const Vec proposed = vec_select(size > 2, 1 / size, one);
            const Vec fit = vec_exp(0.5F * z * z * (old * old - proposed * proposed));
            const VecInt accepted = vec_uniform(&held) * old * vec_select(old < 1, odds, one) <
                                    fit * proposed * vec_select(proposed < 1, odds, one);
            const Vec shrink = vec_select(in_use & accepted, proposed, old);
            vec_put(&errors->shrink[t], strip, shrink);
            vec_put(&errors->root[t], strip, shrink * root);
            outliers += vec_select(shrink < 1, one, vec_all(0));
        }
        vec_put(count, strip, outliers);
        vec_random_put(random, strip, &held);
    }
}
