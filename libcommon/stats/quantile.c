#include "stats/quantile.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { DIGIT_BITS = 9, DIGIT_VALUES = 1 << DIGIT_BITS };

/* A bin's number is two bytes. Insertion gives up after so many moves for each value. */
enum { BYTE_VALUES = 256, BINS = BYTE_VALUES * BYTE_VALUES, MOST_MOVES = 4 };

/* Orders as the values do. Negating, unlike inverting, keeps the zero low bits of a float. */
static uint64_t sort_key(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t sign = UINT64_C(1) << 63, negative = -(bits >> 63);
    return sign + (((bits & ~sign) ^ negative) - negative);
}

static void sort_by_digit(const Ranked *from, size_t count, int shift, Ranked *to)
{
    size_t next[DIGIT_VALUES + 1] = {0};
    for (size_t i = 0; i < count; i++)
        next[(sort_key(from[i].value) >> shift) % DIGIT_VALUES + 1]++;
    for (int digit = 1; digit < DIGIT_VALUES; digit++)
        next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[next[(sort_key(from[i].value) >> shift) % DIGIT_VALUES]++] = from[i];
}

/* Starts at the lowest bit in use: four passes for single-precision draws. */
static void sort_by_digits(const double *values, size_t count, Ranked *sorted, Ranked *spare)
{
    uint64_t used = UINT64_C(1) << 63;
    for (size_t i = 0; i < count; i++)
        used |= sort_key(values[i]);
    const int lowest = __builtin_ctzll(used);
    const int passes = (64 - lowest + DIGIT_BITS - 1) / DIGIT_BITS;

    Ranked *buffers[2] = {sorted, spare};
    for (size_t i = 0; i < count; i++)
        buffers[passes % 2][i] = (Ranked){values[i], i};
    for (int left = passes, shift = lowest; left > 0; left--, shift += DIGIT_BITS)
        sort_by_digit(buffers[left % 2], count, shift, buffers[(left - 1) % 2]);
}

static bool sort_by_insertion(Ranked *sorted, size_t count)
{
    for (size_t i = 1, moves = 0; i < count; i++) {
        if (sorted[i - 1].value <= sorted[i].value)
            continue;
        const Ranked moved = sorted[i];
        size_t place = i;
        for (; place > 0 && sorted[place - 1].value > moved.value; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = moved;
        moves += i - place;
        if (moves > MOST_MOVES * count)
            return false;
    }
    return true;
}

/*
 * Deals the values into bins of equal width, in two passes, which leaves little for insertion to
 * do. False if their range cannot be divided, or an outlier crowds the rest together.
 */
static bool sort_by_bins(const double *values, size_t count, Ranked *sorted, Ranked *spare)
{
    double low = INFINITY, high = -INFINITY;
#pragma omp simd reduction(min : low) reduction(max : high)
    for (size_t i = 0; i < count; i++) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
    }
    const double density = high == low ? 1 : (BINS - 1) / (high - low);
    if (!isfinite((high - low) * density))
        return false;
    uint32_t fine[BYTE_VALUES + 1] = {0}, coarse[BYTE_VALUES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint16_t bin = (uint16_t)((values[i] - low) * density);
        fine[bin % BYTE_VALUES + 1]++;
        coarse[bin / BYTE_VALUES + 1]++;
    }
    for (int b = 1; b < BYTE_VALUES; b++) {
        fine[b] += fine[b - 1];
        coarse[b] += coarse[b - 1];
    }
    for (size_t i = 0; i < count; i++)
        spare[fine[(uint16_t)((values[i] - low) * density) % BYTE_VALUES]++] =
            (Ranked){values[i], i};
    for (size_t i = 0; i < count; i++)
        sorted[coarse[(uint16_t)((spare[i].value - low) * density) / BYTE_VALUES]++] = spare[i];
    return sort_by_insertion(sorted, count);
}

void quantile_sort(const double *values, size_t count, Ranked *sorted, Ranked *spare)
{
    if (count > BINS || !sort_by_bins(values, count, sorted, spare))
        sort_by_digits(values, count, sorted, spare);
}

double quantile_of_sorted(const Ranked *sorted, size_t count, double probability)
{
    const double position = probability * (double)(count - 1);
    const size_t below = (size_t)position;
    if (below + 1 >= count)
        return sorted[count - 1].value;
    const double step = sorted[below + 1].value - sorted[below].value;
    return sorted[below].value + (position - (double)below) * step;
}

/* Newton's method on log Phi, which is concave: from a start below the root it rises to it. */
double quantile_normal(double probability)
{
    const double tail = fmin(probability, 1 - probability);
    double x = -sqrt(-2 * log(tail)), step;
    do {
        const double mass = erfc(-x * M_SQRT1_2) / 2;
        const double density = exp(-x * x / 2) / sqrt(2 * M_PI);
        step = log(tail / mass) * mass / density;
        x += step;
    } while (step > 1e-9);
    return probability < 0.5 ? x : -x;
}
