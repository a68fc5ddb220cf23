#include "gauss/small.h"

#include <math.h>

bool small_factor(int n, double *matrix)
{
    for (int j = 0; j < n; j++) {
        const double pivot = matrix[j * n + j];
        if (!(pivot > 0))
            return false;
        const double reciprocal = 1 / sqrt(pivot);
        for (int i = j; i < n; i++)
            matrix[i * n + j] *= reciprocal;
        for (int i = j + 1; i < n; i++)
            for (int c = j + 1; c <= i; c++)
                matrix[i * n + c] -= matrix[i * n + j] * matrix[c * n + j];
    }
    return true;
}

void small_solve(int n, const double *factor, double *x)
{
    for (int i = 0; i < n; i++) {
        double rest = x[i];
        for (int j = 0; j < i; j++)
            rest -= factor[i * n + j] * x[j];
        x[i] = rest * (1 / factor[i * n + i]);
    }
}

void small_solve_transposed(int n, const double *factor, double *x)
{
    for (int i = n - 1; i >= 0; i--) {
        double rest = x[i];
        for (int j = n - 1; j > i; j--)
            rest -= factor[j * n + i] * x[j];
        x[i] = rest * (1 / factor[i * n + i]);
    }
}
