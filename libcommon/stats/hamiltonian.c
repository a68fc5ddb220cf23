/* Momenta and forces are held in the coordinates L' x, in which the mass is the identity. */
#include "stats/hamiltonian.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double WANTED_ACCEPTANCE = 0.75, TUNING_GAIN = 0.1;

/* Each trajectory's step is the tuned one times 1 +- this, so that some get out of stiff places. */
static const double STEP_SPREAD = 0.5;

/* Of finite differences; and the least curvature believed, as a share of the present mass. */
static const double PROBE = 1e-4, LEAST_CURVATURE = 0.1;

Hamiltonian hamiltonian_new(int dimension, SmoothDensity *density, void *context, Arena *arena)
{
    return (Hamiltonian){.dimension = dimension,
                         .density = density,
                         .context = context,
                         .mass_root = ARENA_NEW(arena, double, (size_t)dimension *dimension),
                         .point = ARENA_NEW(arena, double, dimension),
                         .momentum = ARENA_NEW(arena, double, dimension),
                         .force = ARENA_NEW(arena, double, dimension),
                         .shift = ARENA_NEW(arena, double, dimension)};
}

void hamiltonian_start(Hamiltonian *sampler, const double *scale)
{
    const size_t d = sampler->dimension;
    for (size_t i = 0; i < d * d; i++)
        sampler->mass_root[i] = i / d == i % d ? 1 / scale[i / d] : 0;
    sampler->step = pow((double)d, -0.25);
    sampler->measurements = 0;
}

/* Sets the force at the point, and returns the log density there. */
static double evaluate(Hamiltonian *sampler)
{
    const int d = sampler->dimension;
    const double value = sampler->density(sampler->point, sampler->force, sampler->context);
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, d, sampler->mass_root, d,
                sampler->force, 1);
    return value;
}

/* Moves the point as its momentum does in this time. */
static void drift(Hamiltonian *sampler, double time)
{
    const int d = sampler->dimension;
    memcpy(sampler->shift, sampler->momentum, d * sizeof *sampler->shift);
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, d, sampler->mass_root, d,
                sampler->shift, 1);
    cblas_daxpy(d, time, sampler->shift, 1, sampler->point, 1);
}

static double kinetic_energy(const Hamiltonian *sampler)
{
    return cblas_ddot(sampler->dimension, sampler->momentum, 1, sampler->momentum, 1) / 2;
}

double hamiltonian_move(Hamiltonian *sampler, int leapfrogs, double *x, Random *random)
{
    const int d = sampler->dimension;
    const double step = sampler->step * (1 + STEP_SPREAD * (2 * random_uniform(random) - 1));
    memcpy(sampler->point, x, d * sizeof *x);
    for (int i = 0; i < d; i++)
        sampler->momentum[i] = random_normal(random);
    double value = evaluate(sampler);
    const double before = value - kinetic_energy(sampler);
    for (int leapfrog = 0; leapfrog < leapfrogs && isfinite(value); leapfrog++) {
        cblas_daxpy(d, step / 2, sampler->force, 1, sampler->momentum, 1);
        drift(sampler, step);
        value = evaluate(sampler);
        cblas_daxpy(d, step / 2, sampler->force, 1, sampler->momentum, 1);
    }
    const double gain = value - kinetic_energy(sampler) - before;
    if (!isfinite(gain))
        return 0;
    if (random_accept(random, gain))
        memcpy(x, sampler->point, d * sizeof *x);
    return exp(fmin(gain, 0));
}

void hamiltonian_tune_step(Hamiltonian *sampler, double acceptance)
{
    sampler->step *= exp(TUNING_GAIN * (acceptance - WANTED_ACCEPTANCE));
}

/* Minus the Hessian, in the lower triangle. False if the density fails near x. */
static bool measure_curvature(Hamiltonian *sampler, const double *x, double *curvature)
{
    const size_t d = sampler->dimension;
    memcpy(sampler->point, x, d * sizeof *x);
    bool ok = isfinite(evaluate(sampler));
    for (size_t i = 0; i < d; i++)
        memcpy(curvature + i * d, sampler->force, d * sizeof *curvature);
    for (size_t i = 0; ok && i < d; i++) {
        memcpy(sampler->point, x, d * sizeof *x);
        for (size_t j = 0; j < d; j++)
            sampler->momentum[j] = i == j;
        drift(sampler, PROBE);
        ok = isfinite(evaluate(sampler));
        double *row = curvature + i * d;
        for (size_t j = 0; j < d; j++)
            row[j] = (row[j] - sampler->force[j]) / PROBE;
        for (size_t j = 0; j < i; j++)
            row[j] = (row[j] + curvature[j * d + i]) / 2;
    }
    return ok;
}

/*
 * Gives the curvature this share of the mass. Away from a mode some of it is negative, and counts
 * by its size, since that too limits the step.
 */
static bool blend_mass(Hamiltonian *sampler, double *curvature, double share)
{
    const int d = sampler->dimension;
    double *values = sampler->shift, *vectors = curvature; /* by rows */
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', d, vectors, d, values))
        return false;
    for (int i = 0; i < d; i++)
        cblas_dscal(d, sqrt(1 - share + share * fmax(fabs(values[i]), LEAST_CURVATURE)),
                    vectors + (size_t)i * d, 1);
    cblas_dtrmm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, d, d, 1,
                sampler->mass_root, d, vectors, d);
    double *mass = NEW(double, (size_t)d *d);
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, d, d, 1, vectors, d, 0, mass, d);
    const bool ok = LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', d, mass, d) == 0;
    if (ok)
        memcpy(sampler->mass_root, mass, (size_t)d * d * sizeof *mass);
    free(mass);
    return ok;
}

/* Later measurements weigh more, and the second replaces the first, whose probes were coarse. */
void hamiltonian_tune_mass(Hamiltonian *sampler, const double *x)
{
    const int count = sampler->measurements;
    double *curvature = NEW(double, (size_t)sampler->dimension * sampler->dimension);
    if (measure_curvature(sampler, x, curvature) &&
        blend_mass(sampler, curvature, count ? 2.0 / (count + 1) : 1))
        sampler->measurements++;
    free(curvature);
}
