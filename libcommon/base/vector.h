/*
 * Vector arithmetic for *.simd.c files only: the width is that of the set being compiled for.
 * A kernel covers a tile in strips of WIDTH lanes, so results do not depend on the width.
 */
#ifndef RAGGED_BASE_VECTOR_H
#define RAGGED_BASE_VECTOR_H

#include "base/lanes.h"

#include <stddef.h>

/* A file whose data come in eights defines NARROW_VECTORS before it includes this one. */
#if defined BUILD_FOR_avx512 && defined NARROW_VECTORS
#define WIDTH 8
#define KERNEL(name) name##_avx512
#elif defined BUILD_FOR_avx512
#define WIDTH 16
#define KERNEL(name) name##_avx512
#elif defined BUILD_FOR_avx2
#define WIDTH 8
#define KERNEL(name) name##_avx2
#elif defined BUILD_FOR_scalar
#define WIDTH 1
#define KERNEL(name) name##_scalar
#else
#define WIDTH 4
#define KERNEL(name) name##_portable
#endif

/* Loops of a fixed length must unroll, or a kernel's small arrays do not stay in registers. */
#if defined __OPTIMIZE__ && !defined __clang__
#pragma GCC optimize("peel-loops", "no-math-errno")
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#define FOR_EACH_STRIP(strip) for (int strip = 0; (strip) < LANES; (strip) += WIDTH)

typedef float Vec __attribute__((vector_size(4 * WIDTH)));
typedef int32_t VecInt __attribute__((vector_size(4 * WIDTH))); /* a comparison gives 0 or -1 */
typedef uint32_t VecBits __attribute__((vector_size(4 * WIDTH)));
typedef float LooseVec __attribute__((vector_size(4 * WIDTH), aligned(4))); /* at any address */

INLINE Vec vec_get(const Lanes *lanes, int strip)
{
    return *(const Vec *)&lanes->lane[strip];
}

INLINE void vec_put(Lanes *lanes, int strip, Vec value)
{
    *(Vec *)&lanes->lane[strip] = value;
}

/* Asks for memory that may lie beyond the end of its array. */
INLINE void fetch_ahead(const void *place, size_t bytes)
{
    __builtin_prefetch(
        (const void *)((uintptr_t)place + bytes)); /* NOLINT(performance-no-int-to-ptr) */
}

INLINE Vec vec_all(float value)
{
    return value - (Vec){0};
}

INLINE Vec vec_select(VecInt condition, Vec yes, Vec no)
{
    return (Vec)((condition & (VecInt)yes) | (~condition & (VecInt)no));
}

/* Element i is element index[i] of a followed by b. */
INLINE Vec vec_shuffle(Vec a, Vec b, VecInt index)
{
#ifdef __clang__
    Vec picked = a;
    for (int i = 0; i < WIDTH; i++)
        picked[i] = index[i] < WIDTH ? a[index[i]] : b[index[i] - WIDTH];
    return picked;
#else
    return __builtin_shuffle(a, b, index);
#endif
}

/* Within each four elements: a's and b's in turn, from the first or the second `half`. */
INLINE Vec vec_interleave(Vec a, Vec b, int half)
{
    VecInt index = {0};
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        index[i] = i % 2 * WIDTH + i / 4 * 4 + 2 * half + i % 4 / 2;
    return vec_shuffle(a, b, index);
}

/* Runs of `length` elements: a's and b's in turn, the even runs of each or the `odd` ones. */
INLINE Vec vec_alternate(Vec a, Vec b, int length, int odd)
{
    VecInt index = {0};
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        index[i] = (i & length ? WIDTH + i - length : i) + odd * length;
    return vec_shuffle(a, b, index);
}

/* Transposes each 4 x 4 square, and then the matrix of those squares. */
INLINE void vec_transpose(Vec row[WIDTH])
{
    UNROLLED
    for (int first = 0; first + 4 <= WIDTH; first += 4) {
        Vec mixed[4];
        UNROLLED
        for (int i = 0; i < 4; i++)
            mixed[i] = vec_interleave(row[first + i / 2], row[first + i / 2 + 2], i % 2);
        UNROLLED
        for (int i = 0; i < 4; i++)
            row[first + i] = vec_interleave(mixed[i / 2], mixed[i / 2 + 2], i % 2);
    }
    UNROLLED
    for (int length = 4; length <= WIDTH / 2; length += 4) {
        UNROLLED
        for (int i = 0; i + length < WIDTH; i++)
            if (!(i & length)) {
                const Vec a = row[i], b = row[i + length];
                row[i] = vec_alternate(a, b, length, 0);
                row[i + length] = vec_alternate(a, b, length, 1);
            }
    }
}

INLINE Vec vec_sqrt(Vec x)
{
    Vec root = x;
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        root[i] = __builtin_sqrtf(x[i]);
    return root;
}

/*
 * exp, log and sin are our own because they are inlined, and cover only the ranges that the kernels
 * need. Time with a library's instead, as a multiple of ours (AVX2, 730 rows; all errors are
 * between 8e-8 and 3e-7):
 *
 *                           exp   log   sin   normals   volatility update
 *     glibc 2.36 libmvec    1.4   1.7   4.1   1.9       1.3
 *     SLEEF 3.5             2.3   2.9   4.1   2.0       1.6
 */

/*
 * x held within +-limit, NaN too. Read as signed integers, positive floats are in order and above
 * the negative ones; read as unsigned, the negative ones are in order of size and above the rest.
 */
INLINE Vec vec_clamp(Vec x, float limit)
{
    const VecInt most = (VecInt)vec_all(limit);
    const VecBits least = (VecBits)vec_all(-limit);
    VecInt low = (VecInt)x;
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        low[i] = low[i] < most[i] ? low[i] : most[i];
    VecBits held = (VecBits)low;
    UNROLLED
    for (int i = 0; i < WIDTH; i++)
        held[i] = held[i] < least[i] ? held[i] : least[i];
    return (Vec)held;
}

/* Relative error below 3e-7 for |x| <= 80; larger sizes and NaN count as +-80. */
INLINE Vec vec_exp(Vec x)
{
    x = vec_clamp(x, 80);
    /* Adding 1.5 * 2^23 rounds to an integer, which lands in the low bits. */
    const Vec shifted = x * 1.44269504F + 0x1.8p23F;
    const Vec power = shifted - 0x1.8p23F;
    const Vec r = (x - power * 0.693359375F) + power * 2.12194440e-4F;
    const Vec r2 = r * r;
    const Vec high = (1.0F / 24 + r * (1.0F / 120)) + r2 * (1.0F / 720);
    const Vec series = (1 + r) + r2 * ((0.5F + r * (1.0F / 6)) + r2 * high);
    return (Vec)((VecBits)series + ((VecBits)shifted << 23));
}

/* For positive normal numbers; error below 2e-7 * max(1, |log x|). */
INLINE Vec vec_log(Vec x)
{
    /* x = 2^power * m with m between sqrt(1/2) and sqrt(2); log m = 2 atanh s. */
    const VecInt power = ((VecInt)x - 0x3f3504f3) >> 23;
    const Vec m = (Vec)((VecBits)x - ((VecBits)power << 23));
    const Vec s = (m - 1) / (m + 1);
    const Vec s2 = s * s;
    const Vec series = 2 + s2 * (2.0F / 3 + s2 * (2.0F / 5 + s2 * (2.0F / 7)));
    return __builtin_convertvector(power, Vec) * 0.693147181F + s * series;
}

/* The sine of an angle between -pi/2 and pi/2. */
INLINE Vec vec_sin(Vec x)
{
    const Vec x2 = x * x;
    const Vec high = -1.0F / 5040 + x2 * (1.0F / 362880 - x2 * (1.0F / 39916800));
    return x + x * x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * high));
}

#endif
