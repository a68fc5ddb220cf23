#include "gauss/repeats.h"

#include "base/memory_attempt.h"

static int length_of(const Sparse *matrix, int line)
{
    return matrix->indptr[line + 1] - matrix->indptr[line];
}

static bool is_shifted(const Sparse *pattern, int line, int period)
{
    if (line < period || length_of(pattern, line) != length_of(pattern, line - period))
        return false;
    const int *own = pattern->indices + pattern->indptr[line];
    const int *earlier = pattern->indices + pattern->indptr[line - period];
    for (int k = 0; k < length_of(pattern, line); k++)
        if (own[k] != earlier[k] + period)
            return false;
    return true;
}

/* The least shift that fits the longest line, and the last such. A wrong guess only costs time. */
static int guess_period(const Sparse *pattern)
{
    int longest = 0, period = 1;
    for (int i = 0; i < pattern->lines; i++)
        if (length_of(pattern, i) >= length_of(pattern, longest))
            longest = i;
    while (period <= longest && !is_shifted(pattern, longest, period))
        period++;
    return period;
}

Repeats repeats_analyse(const Sparse *pattern)
{
    Repeats repeats = {guess_period(pattern), NEW(bool, pattern->lines), NEW(int, pattern->lines)};
    for (int i = 0; i < pattern->lines; i++)
        repeats.shifted[i] = is_shifted(pattern, i, repeats.period);
    repeats_forget(&repeats, pattern->lines);
    return repeats;
}

void repeats_free(Repeats *repeats)
{
    memory_free(repeats->shifted);
    memory_free(repeats->source);
    *repeats = (Repeats){0};
}

void repeats_forget(Repeats *repeats, int lines)
{
    for (int i = 0; i < lines; i++)
        repeats->source[i] = i;
}
