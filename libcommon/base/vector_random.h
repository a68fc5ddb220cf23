/* Random numbers for *.simd.c files: one strip of a LaneRandom, held in registers. */
#ifndef RAGGED_BASE_VECTOR_RANDOM_H
#define RAGGED_BASE_VECTOR_RANDOM_H

#include "base/vector.h"

typedef struct {
    VecBits word[4];
} VecRandom;

INLINE VecRandom vec_random_get(const LaneRandom *random, int strip)
{
    VecRandom held;
    UNROLLED
    for (int i = 0; i < 4; i++)
        held.word[i] = *(const VecBits *)&random->word[i][strip];
    return held;
}

INLINE void vec_random_put(LaneRandom *random, int strip, const VecRandom *held)
{
    UNROLLED
    for (int i = 0; i < 4; i++)
        *(VecBits *)&random->word[i][strip] = held->word[i];
}

/* The number of each lane of a strip. */
INLINE VecInt vec_lanes(int strip)
{
    VecInt index = {0};
    for (int i = 0; i < WIDTH; i++)
        index[i] = strip + i;
    return index;
}

/* Idle lanes keep their place in their streams, so a strip of them alone can be skipped. */
INLINE void vec_random_put_some(LaneRandom *random, int strip, const VecRandom *held, VecInt in_use)
{
    UNROLLED
    for (int i = 0; i < 4; i++) {
        VecBits *word = (VecBits *)&random->word[i][strip];
        *word ^= (VecBits)in_use & (*word ^ held->word[i]);
    }
}

INLINE VecBits vec_rotate(VecBits x, int places)
{
    return x << places | x >> (32 - places);
}

INLINE VecBits vec_bits(VecRandom *random)
{
    VecBits *s = random->word;
    const VecBits bits = vec_rotate(s[0] + s[3], 7) + s[0];
    const VecBits carry = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= carry;
    s[3] = vec_rotate(s[3], 11);
    return bits;
}

/* Uniform on (0, 1], as small as 2^-32. */
INLINE Vec vec_uniform(VecRandom *random)
{
    return __builtin_convertvector((VecInt)(vec_bits(random) >> 1), Vec) * 0x1p-31F + 0x1p-32F;
}

/* Two independent standard normal numbers (Box and Muller); neither exceeds 6.7 in size. */
INLINE void vec_normal_pair(VecRandom *random, Vec *first, Vec *second)
{
    const Vec radius = vec_sqrt(-2 * vec_log(vec_uniform(random)));
    /* An angle in the first quadrant from the high bits, and a sign each from the two lowest. */
    const VecBits bits = vec_bits(random);
    const Vec angle = __builtin_convertvector((VecInt)(bits >> 2), Vec) * (1.57079633F * 0x1p-30F);
    *first = (Vec)((VecBits)(radius * vec_sin(angle)) ^ bits << 31);
    *second = (Vec)((VecBits)(radius * vec_sin(1.57079633F - angle)) ^ (bits >> 1) << 31);
}

INLINE void vec_fill_normal(VecRandom *random, int count, Lanes *out, int strip)
{
    for (int t = 0; t < count; t += 2) {
        Vec first, second;
        vec_normal_pair(random, &first, &second);
        vec_put(&out[t], strip, first);
        if (t + 1 < count)
            vec_put(&out[t + 1], strip, second);
    }
}

#endif
