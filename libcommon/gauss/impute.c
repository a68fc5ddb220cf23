#include "gauss/impute.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void precision_free(Precision *precision)
{
    sparse_free(&precision->matrix);
    free(precision->rhs);
    *precision = (Precision){0};
}

void precision_set_density(Precision *precision, const double *x, double log_density)
{
    precision->has_density = true;
    precision->log_density_at_zero =
        log_density - gaussian_exponent(&precision->matrix, precision->rhs, x);
}

void imputed_free(Imputed *imputed)
{
    free(imputed->mean);
    free(imputed->variance);
    free(imputed->draws);
    *imputed = (Imputed){0};
}

static Gaussian *condition(const Precision *precision, const Constraints *constraints,
                           int *bad_cell, Error *error)
{
    Gaussian *gaussian = gaussian_analyse(&precision->matrix, constraints, error);
    if (gaussian && !gaussian_update(gaussian, &precision->matrix, precision->rhs, bad_cell)) {
        gaussian_free(gaussian);
        return NULL;
    }
    return gaussian;
}

static void describe(Gaussian *gaussian, Random *random, Imputed *imputed)
{
    const size_t cells = imputed->n_cells;
    imputed->mean = NEW(double, cells);
    imputed->variance = NEW(double, cells);
    imputed->draws = NEW(double, imputed->n_draws *cells);
    memcpy(imputed->mean, gaussian_mean(gaussian), cells * sizeof *imputed->mean);
    gaussian_variances(gaussian, imputed->variance);
    for (int draw = 0; draw < imputed->n_draws; draw++)
        gaussian_draw(gaussian, random, imputed->draws + draw * cells);
}

static bool is_finite(const Imputed *imputed)
{
    for (int cell = 0; cell < imputed->n_cells; cell++)
        if (!isfinite(imputed->mean[cell]) || !isfinite(imputed->variance[cell]))
            return false;
    return isfinite(imputed->log_integral);
}

bool impute(const Precision *precision, const Constraints *constraints, int n_draws, Random *random,
            Imputed *imputed, int *bad_cell, Error *error)
{
    const Sparse *matrix = &precision->matrix;
    *bad_cell = -1;
    *imputed = (Imputed){.n_cells = matrix->lines, .n_draws = n_draws};
    Gaussian *gaussian = condition(precision, NULL, bad_cell, error);
    if (!gaussian)
        return false;
    imputed->log_determinant = gaussian_log_determinant(gaussian);
    const double free_integral = gaussian_log_integral(gaussian, matrix, precision->rhs);

    if (constraints->rows.lines > 0) {
        gaussian_free(gaussian);
        int swamped = -1;
        gaussian = condition(precision, constraints, &swamped, error);
        if (swamped >= 0)
            return FAIL(error,
                        "the constraints on cell %d (counted from 0) swamp its precision in "
                        "rounding error; give a constraint that is nearly exact a variance of 0",
                        swamped);
        if (!gaussian)
            return false;
    }
    imputed->log_integral = gaussian_log_integral(gaussian, matrix, precision->rhs);
    imputed->log_constraint_density = imputed->log_integral - free_integral;
    imputed->log_likelihood =
        precision->has_density ? precision->log_density_at_zero + imputed->log_integral : NAN;
    describe(gaussian, random, imputed);
    gaussian_free(gaussian);
    return is_finite(imputed) ||
           FAIL(error, "the mean or variance of the cells overflows; rescale the precision");
}
