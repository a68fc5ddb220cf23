#include "stats/fat_tails.h"

#include "base/vector_random.h"

#include <math.h>

INLINE VecInt lanes_in_use(const FatTails *errors, int strip)
{
    const VecInt index = vec_lanes(strip);
    return (index >= errors->first) & (index < errors->end);
}

INLINE Vec floored_square(const FatTails *errors, int t, int strip)
{
    const Vec u = vec_get(&errors->u[t], strip);
    return errors->floor ? u * u + vec_get(&errors->floor[t], strip) : u * u;
}

/* Two short loops over a batch of months keep the core busier than one long one. */
enum { BATCH = 64 };

/* Uniform on (0, 1), from the 21 low bits. */
INLINE Vec short_uniform(VecBits bits)
{
    return __builtin_convertvector((VecInt)(bits & 0x1fffff), Vec) * 0x1p-21F + 0x1p-22F;
}

/* Gamma(3), for the usual five degrees of freedom, is a sum of three exponentials. */
INLINE void fill_gamma_3(VecRandom *random, int count, Vec *gamma)
{
    for (int i = 0; i < count; i++) {
        const VecBits a = vec_bits(random), b = vec_bits(random);
        gamma[i] = short_uniform(a) * short_uniform(b) * short_uniform(a >> 21 | b >> 21 << 11);
    }
    for (int i = 0; i < count; i++)
        gamma[i] = -vec_log(gamma[i]);
}

/* One try each of Marsaglia and Tsang's sampler; 0 if it is rejected. It may fill one more. */
INLINE void try_gammas(float shape, VecRandom *random, int count, Vec *gamma)
{
    const float d = shape - 1.0F / 3, c = 1 / sqrtf(9 * d);
    for (int i = 0; i < count; i += 2)
        vec_normal_pair(random, &gamma[i], &gamma[i + 1]);
    for (int i = 0; i < count; i++) {
        const Vec x = gamma[i], cube = (1 + c * x) * (1 + c * x) * (1 + c * x);
        const VecInt positive = cube > 1e-20F;
        const Vec log_ratio =
            x * x / 2 + d * (1 - cube + vec_log(vec_select(positive, cube, vec_all(1))));
        const VecInt accepted = positive & (vec_log(vec_uniform(random)) < log_ratio);
        gamma[i] = vec_select(accepted, d * cube, vec_all(0));
    }
}

/* Where `gamma` is 0 the old scale stays: valid, since the chance of that does not depend on it. */
INLINE void put_student(const FatTails *errors, int t, int strip, float degrees, Vec gamma)
{
    const Vec shrink = vec_get(&errors->shrink[t], strip), root = vec_get(&errors->root[t], strip);
    const Vec own = shrink * (1 / errors->shared[t]);
    const Vec spread = degrees * own * own + floored_square(errors, t, strip) * root * root;
    const Vec gain = vec_select(gamma > 0, vec_sqrt(2 * gamma / spread), vec_all(1));
    vec_put(&errors->shrink[t], strip, gain * shrink);
    vec_put(&errors->root[t], strip, gain * root);
}

void KERNEL(fat_tails_student)(const FatTails *errors, float degrees, LaneRandom *random)
{
    const FatTails view = *errors; /* which no store can then change */
    FOR_EACH_STRIP (strip) {
        if (strip >= view.end || strip + WIDTH <= view.first)
            continue;
        VecRandom held = vec_random_get(random, strip);
        const VecInt in_use = lanes_in_use(&view, strip);
        for (int from = 0; from < view.length; from += BATCH) {
            const int count = view.length - from < BATCH ? view.length - from : BATCH;
            Vec gamma[BATCH];
            if (degrees == 5)
                fill_gamma_3(&held, count, gamma);
            else
                try_gammas((degrees + 1) / 2, &held, count, gamma);
            for (int i = 0; i < count; i++)
                put_student(&view, from + i, strip, degrees,
                            vec_select(in_use, gamma[i], vec_all(0)));
        }
        vec_random_put_some(random, strip, &held, in_use);
    }
}

/* 1 / o is at most 1/2 for an outlier, and otherwise 1 but for rounding. */
static const float OUTLYING = 0.75F;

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
            const float shared = errors->shared[t];
            const Vec square = floored_square(errors, t, strip) * (shared * root) * (shared * root);
            const Vec size = 16 * vec_uniform(&held) - 6;
            const Vec before = vec_get(&errors->shrink[t], strip), old = before / shared;
            const Vec proposed = vec_select(size > 2, 1 / size, one);
            const Vec fit = vec_exp(0.5F * square * (old * old - proposed * proposed));
            const VecInt accepted =
                vec_uniform(&held) * old * vec_select(old < OUTLYING, odds, one) <
                fit * proposed * vec_select(proposed < OUTLYING, odds, one);
            const Vec shrink = vec_select(in_use & accepted, shared * proposed, before);
            vec_put(&errors->shrink[t], strip, shrink);
            vec_put(&errors->root[t], strip, shrink * root);
            outliers += vec_select(shrink < OUTLYING * shared, one, vec_all(0));
        }
        vec_put(count, strip, outliers);
        vec_random_put(random, strip, &held);
    }
}

void KERNEL(fat_tails_add_squares)(const FatTails *errors, const Lanes *ends, Lanes *sums)
{
    FOR_EACH_STRIP (strip) {
        const Vec end = vec_get(ends, strip);
        for (int t = 0; t < errors->length; t++) {
            const Vec root = vec_get(&errors->root[t], strip);
            const Vec square = floored_square(errors, t, strip) * root * root;
            vec_put(&sums[t], strip,
                    vec_get(&sums[t], strip) + vec_select((float)t < end, square, vec_all(0)));
        }
    }
}

void KERNEL(fat_tails_rescale)(const FatTails *errors, const float *gain)
{
    FOR_EACH_STRIP (strip) {
        const VecInt in_use = lanes_in_use(errors, strip);
        for (int t = 0; t < errors->length; t++) {
            const Vec factor = vec_select(in_use, vec_all(gain[t]), vec_all(1));
            vec_put(&errors->shrink[t], strip, factor * vec_get(&errors->shrink[t], strip));
            vec_put(&errors->root[t], strip, factor * vec_get(&errors->root[t], strip));
        }
    }
}
