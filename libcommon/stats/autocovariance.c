#include "stats/autocovariance.h"

#include "base/memory.h"

#include <complex.h>
#include <fftw3.h>
#include <string.h>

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

/* The inverse transform of the power spectrum, of chains padded with zeros so that no lag wraps. */
double *autocovariance_all(const double *centred, int chains, int length)
{
    int size = 2;
    while (size < 2 * length)
        size *= 2;
    const int frequencies = size / 2 + 1;
    Arena arena = {0};
    double *padded = ARENA_NEW(&arena, double, size);
    double complex *spectrum = ARENA_NEW(&arena, double complex, frequencies);
    double complex *power = ARENA_NEW(&arena, double complex, frequencies);
    /*
     * FFTW_ESTIMATE times nothing, so every run takes the same plan and rounds alike. Of FFTW's
     * functions only fftw_execute is safe on several threads.
     */
    fftw_plan forward, backward;
#pragma omp critical(fftw_planner)
    {
        forward = fftw_plan_dft_r2c_1d(size, padded, spectrum, FFTW_ESTIMATE);
        backward = fftw_plan_dft_c2r_1d(size, power, padded, FFTW_ESTIMATE);
    }

    for (int chain = 0; chain < chains; chain++) {
        memcpy(padded, centred + (size_t)chain * length, length * sizeof *padded);
        fftw_execute(forward);
        for (int k = 0; k < frequencies; k++)
            power[k] += spectrum[k] * conj(spectrum[k]);
    }
    fftw_execute(backward);

    double *covariances = NEW(double, length);
    for (int lag = 0; lag < length; lag++)
        covariances[lag] = padded[lag] / size / length / chains;
#pragma omp critical(fftw_planner)
    {
        fftw_destroy_plan(forward);
        fftw_destroy_plan(backward);
    }
    arena_free(&arena);
    return covariances;
}
