#include "gauss/cholesky/method.h"

#include <math.h>

/* The band's cost is that with AVX2. This margin keeps it the better choice without. */
static const double BAND_MARGIN = 1.5;

Cholesky *cholesky_analyse(const Sparse *pattern, Error *error)
{
    const double band_cost = cholesky_band_cost(pattern);
    Cholesky *cholesky = cholesky_by_cholmod(pattern, BAND_MARGIN * band_cost);
    if (!cholesky && isfinite(band_cost))
        cholesky = cholesky_by_band(pattern);
    if (!cholesky)
        error_set(error,
                  "the Cholesky factor of %d cells is too large for memory; use fewer cells or a "
                  "sparser matrix",
                  pattern->lines);
    return cholesky;
}

void cholesky_free(Cholesky *cholesky)
{
    if (cholesky)
        cholesky->free(cholesky);
}

bool cholesky_factor(Cholesky *cholesky, const double *data, int *bad_line)
{
    return cholesky->factor(cholesky, data, bad_line);
}

double cholesky_log_determinant(const Cholesky *cholesky)
{
    return cholesky->log_determinant(cholesky);
}

void cholesky_solve(Cholesky *cholesky, double *x)
{
    cholesky->solve(cholesky, x);
}

void cholesky_correlate(Cholesky *cholesky, double *x)
{
    cholesky->correlate(cholesky, x);
}

void cholesky_selected_inverse(const Cholesky *cholesky, double *data)
{
    cholesky->selected_inverse(cholesky, data);
}
