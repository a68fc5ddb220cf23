#include "models/dfm/moves/ridge.h"

#include "base/vector.h"

INLINE void restate_fit(DfmLoadingFit *restrict fit, int k, int l, const double *restrict x)
{
    const double slope = fit->gradient[l], corner = fit->curvature[l * k + l];
    double row[MAX_FACTORS];
    for (int a = 0; a < k; a++)
        row[a] = fit->curvature[l * k + a] + corner * x[a] / 2;
    for (int a = 0; a < k; a++) {
        fit->gradient[a] += x[a] * slope;
#pragma omp simd
        for (int b = 0; b < k; b++)
            fit->curvature[a * k + b] += x[a] * row[b] + row[a] * x[b];
    }
}

void KERNEL(ridge_restate_fits)(const Ridge *ridge, int l, const double *x)
{
    for (int r = 0; r < ridge->pinned; r++)
        if (ridge->k == 8) /* the usual number, which unrolls */
            restate_fit(&ridge->fit[r], 8, l, x);
        else
            restate_fit(&ridge->fit[r], ridge->k, l, x);
}
