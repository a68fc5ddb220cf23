#include "stats/autocovariance.h"

#include "base/memory.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* Separate partial sums let the compiler use vectors without reordering any addition. */
static double dot(const double *x, const double *y, int length)
{
    enum { LANES = 8 };
    double partial[LANES] = {0}, sum = 0;
    int i = 0;
    for (; i + LANES <= length; i += LANES)
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            partial[lane] += x[i + lane] * y[i + lane];
    for (; i < length; i++)
        sum += x[i] * y[i];
    for (int lane = 0; lane < LANES; lane++)
        sum += partial[lane];
    return sum;
}

double autocovariance_at(const double *centred, int chains, int length, int lag)
{
    double sum = 0;
    for (int chain = 0; chain < chains; chain++) {
        const double *x = centred + (size_t)chain * length;
        sum += dot(x, x + lag, length - lag);
    }
    return sum / length / chains;
}

/* In place, for a size that is a power of two; roots[k] = exp(-2 pi i k / size). */
static void fourier_transform(double complex *x, const double complex *roots, int size)
{
    for (int i = 1, reversed = 0; i < size; i++) {
        int bit = size / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
        if (i < reversed) {
            const double complex first = x[i];
            x[i] = x[reversed];
            x[reversed] = first;
        }
    }
    for (int half = 1, stride = size / 2; half < size; half *= 2, stride /= 2)
        for (int start = 0; start < size; start += 2 * half)
            for (int k = 0; k < half; k++) {
                const double complex odd = roots[k * stride] * x[start + half + k];
                x[start + half + k] = x[start + k] - odd;
                x[start + k] += odd;
            }
}

/* The power spectrum of the zero-padded chains is real and even, so it is inverted as it stands. */
double *autocovariance_all(const double *centred, int chains, int length)
{
    int size = 2;
    while (size < 2 * length)
        size *= 2;
    Arena arena = {0};
    double complex *roots = ARENA_NEW(&arena, double complex, size / 2);
    double complex *padded = ARENA_NEW(&arena, double complex, size);
    double complex *power = ARENA_NEW(&arena, double complex, size);
    for (int k = 0; k < size / 2; k++)
        roots[k] = cexp(-2 * M_PI * I * k / size);

    for (int chain = 0; chain < chains; chain++) {
        for (int i = 0; i < size; i++)
            padded[i] = i < length ? centred[(size_t)chain * length + i] : 0;
        fourier_transform(padded, roots, size);
        for (int i = 0; i < size; i++)
            power[i] += padded[i] * conj(padded[i]);
    }
    fourier_transform(power, roots, size);

    double *covariances = NEW(double, length);
    for (int lag = 0; lag < length; lag++)
        covariances[lag] = creal(power[lag]) / size / length / chains;
    arena_free(&arena);
    return covariances;
}
