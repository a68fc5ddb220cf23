#include "gauss/impute.h"

#include "base/memory.h"
#include "gauss/conditional.h"

#include <math.h>
#include <stdlib.h>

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

static Conditional *condition(const Precision *precision, const Constraints *constraints,
                              int *bad_cell, Error *error)
{
    const Joint joint = {.matrix = precision->matrix, .vector = precision->rhs};
    Conditional *law = conditional_analyse(&joint, NULL, constraints, error);
    if (law && !conditional_update(law, &joint, NULL, constraints ? constraints->z : NULL, bad_cell,
                                   error)) {
        conditional_free(law);
        return NULL;
    }
    return law;
}

static double log_integral(const Conditional *law)
{
    return gaussian_log_integral(law->gaussian, &law->precision, law->rhs);
}

static bool describe(Conditional *law, Random *random, Imputed *imputed, Error *error)
{
    const size_t cells = imputed->n_cells;
    imputed->mean = NEW(double, cells);
    imputed->variance = NEW(double, cells);
    imputed->draws = NEW(double, imputed->n_draws *cells);
    conditional_mean(law, imputed->mean);
    for (int draw = 0; draw < imputed->n_draws; draw++)
        conditional_draw(law, random, imputed->draws + draw * cells);
    return conditional_variances(law, imputed->variance, error);
}

bool impute(const Precision *precision, const Constraints *constraints, int n_draws, Random *random,
            Imputed *imputed, int *bad_cell, Error *error)
{
    *bad_cell = -1;
    *imputed = (Imputed){.n_cells = precision->matrix.lines, .n_draws = n_draws};
    Conditional *law = condition(precision, NULL, bad_cell, error);
    if (!law)
        return false;
    imputed->log_determinant = gaussian_log_determinant(law->gaussian);
    const double free_integral = log_integral(law);

    if (constraints->rows.lines > 0) {
        conditional_free(law);
        int swamped = -1;
        law = condition(precision, constraints, &swamped, error);
        if (swamped >= 0)
            return FAIL(error,
                        "the constraints on cell %d (counted from 0) swamp its precision in "
                        "rounding error; give a constraint that is nearly exact a variance of 0",
                        swamped);
        if (!law)
            return false;
    }
    imputed->log_integral = log_integral(law);
    imputed->log_constraint_density = imputed->log_integral - free_integral;
    imputed->log_likelihood =
        precision->has_density ? precision->log_density_at_zero + imputed->log_integral : NAN;
    const bool ok = describe(law, random, imputed, error);
    conditional_free(law);
    return ok && (isfinite(imputed->log_integral) ||
                  FAIL(error, "the cells' density overflows; rescale the precision"));
}
