#include "gauss/long_passes.h"

#include "gauss/block_part.h"

/* The processor's own prefetching stops at the end of each page. */
enum { BYTES_AHEAD = 2048 };

INLINE double total(const Part sum[PARTS])
{
    Part all = sum[0];
    UNROLLED
    for (int part = 1; part < PARTS; part++)
        all += sum[part];
    double result = all[0];
    UNROLLED
    for (int i = 1; i < PART; i++)
        result += all[i];
    return result;
}

/* 0 times a number is NaN unless that is finite. */
bool KERNEL(copy_finite)(const double *from, size_t count, double *to)
{
    Part zeros[PARTS] = {0};
    size_t k = 0;
    for (; k + BLOCK <= count; k += BLOCK) {
        fetch_ahead(from + k, BYTES_AHEAD);
        fetch_ahead(to + k, BYTES_AHEAD);
        UNROLLED
        for (int part = 0; part < PARTS; part++) {
            const Part values = *part_of(from + k, part);
            *part_of(to + k, part) = values;
            zeros[part] += 0 * values;
        }
    }
    double zero = total(zeros);
    for (; k < count; k++) {
        to[k] = from[k];
        zero += 0 * from[k];
    }
    return zero == 0;
}

/* Vectors of 32-bit words at any address. A double is compared as two. */
typedef uint32_t Words __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
typedef uint32_t Word __attribute__((may_alias));

/* Whether given[k] is kept[k] + shift for every k. */
INLINE bool matches(const Word *given, const Word *kept, ptrdiff_t count, uint32_t shift)
{
    uint32_t differs = 0;
    if (count < WIDTH) {
        for (ptrdiff_t k = 0; k < count; k++)
            differs |= given[k] ^ (kept[k] + shift);
        return !differs;
    }
    const ptrdiff_t last = count - WIDTH;
    Words bits = *(const Words *)&given[last] ^ (*(const Words *)&kept[last] + shift);
    for (ptrdiff_t k = 0; k < last; k += WIDTH) {
        fetch_ahead(given + k, BYTES_AHEAD);
        bits |= *(const Words *)&given[k] ^ (*(const Words *)&kept[k] + shift);
    }
    for (int i = 0; i < WIDTH; i++)
        differs |= bits[i];
    return !differs;
}

bool KERNEL(copy_sources)(const Sparse *from, Sparse *to, Repeats *repeats)
{
    int *source = repeats->source;
    for (int i = 0; i < to->lines; i++) {
        const ptrdiff_t start = to->indptr[i], count = to->indptr[i + 1] - start;
        const int earlier = repeats->shifted[i] ? source[i - repeats->period] : i;
        const ptrdiff_t kept = to->indptr[earlier];
        if (!matches((const Word *)from->indices + start, (const Word *)to->indices + kept, count,
                     i - earlier))
            return false;
        const bool same = earlier < i && matches((const Word *)(from->data + start),
                                                 (const Word *)(to->data + kept), 2 * count, 0);
        source[i] = same ? earlier : i;
        if (!same && !KERNEL(copy_finite)(from->data + start, count, to->data + start))
            return false;
    }
    return true;
}

INLINE double dense_dot(const double *a, const double *b, int count)
{
    Part sum[PARTS] = {0};
    for (int k = 0; k < count; k += BLOCK) {
        UNROLLED
        for (int part = 0; part < PARTS; part++)
            sum[part] += *part_of(a + k, part) * *part_of(b + k, part);
    }
    return total(sum);
}

void KERNEL(sparse_gap)(const double *c, const Sparse *matrix, const int *source, const double *x,
                        double *gap)
{
    const Sparse a = *matrix;
    for (int i = 0; i < a.lines; i++) {
        const double *shifted = x + (i - source[i]);
        int k = a.indptr[source[i]];
        double rest = c[i];
        /* A VAR's line is one run of lagged cells, and then the cell that it explains. */
        const int end = a.indptr[source[i] + 1], run = (end - k - 1) & -BLOCK;
        if (run > 0 && a.indices[k + run - 1] - a.indices[k] == run - 1) {
            rest -= dense_dot(a.data + k, shifted + a.indices[k], run);
            k += run;
        }
        for (; k < end; k++)
            rest -= a.data[k] * shifted[a.indices[k]];
        gap[i] = rest;
    }
}
