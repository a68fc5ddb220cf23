#include "results/score/ar2.h"

#include "gauss/small.h"

#include <math.h>

enum { TERMS = 3, LEAST_RUNS = 12 };

typedef struct {
    double coefficient[TERMS]; /* c, a, b */
    double variance;
} Ar2;

static double predict(const Ar2 *ar, double last, double second_last)
{
    return small_dot(TERMS, ar->coefficient, (double[]){1, last, second_last});
}

static bool fit(const double *x, int count, Ar2 *ar)
{
    *ar = (Ar2){0};
    double gram[TERMS * TERMS] = {0};
    int runs = 0;
    for (int t = 2; t < count; t++) {
        if (isnan(x[t] + x[t - 1] + x[t - 2]))
            continue;
        const double term[TERMS] = {1, x[t - 1], x[t - 2]};
        for (int i = 0; i < TERMS * TERMS; i++)
            gram[i] += term[i / TERMS] * term[i % TERMS];
        for (int i = 0; i < TERMS; i++)
            ar->coefficient[i] += term[i] * x[t];
        runs++;
    }
    if (runs < LEAST_RUNS || !small_factor(TERMS, gram))
        return false;
    small_solve(TERMS, gram, ar->coefficient);
    small_solve_transposed(TERMS, gram, ar->coefficient);
    for (int t = 2; t < count; t++) {
        const double residual = x[t] - predict(ar, x[t - 1], x[t - 2]);
        if (!isnan(residual))
            ar->variance += residual * residual / (runs - TERMS);
    }
    return true;
}

bool ar2_forecast(const double *x, int count, int steps, double *mean, double *sd)
{
    Ar2 ar;
    if (!fit(x, count, &ar))
        return false;
    /* A gap just before the last value is bridged by its own forecast, as is the future. */
    double last = 0, second_last = 0;
    for (int t = 0; t < count + steps; t++) {
        const double value = t < count && !isnan(x[t]) ? x[t] : predict(&ar, last, second_last);
        second_last = last;
        last = value;
    }
    double response = 1, earlier_response = 0, squares = 0;
    for (int step = 0; step < steps; step++) {
        squares += response * response;
        const double next = ar.coefficient[1] * response + ar.coefficient[2] * earlier_response;
        earlier_response = response;
        response = next;
    }
    *mean = last;
    *sd = sqrt(ar.variance * squares);
    return isfinite(*mean) && isfinite(*sd);
}
