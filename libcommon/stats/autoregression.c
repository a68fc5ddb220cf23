#include "stats/autoregression.h"

#include "gauss/small.h"
#include "stats/slice.h"

#include <math.h>
#include <string.h>

enum { DIRECT_TRIES = 3, SLICE_ROUNDS = 3 };

/* Runs the Durbin-Levinson recursion backwards: each partial autocorrelation must be below 1. */
static bool is_stationary(int lags, const double *coefficient)
{
    double a[MAX_LAGS], lower[MAX_LAGS];
    memcpy(a, coefficient, (size_t)lags * sizeof *a);
    for (int last = lags - 1; last >= 0; last--) {
        const double partial = a[last];
        if (!(fabs(partial) < 1))
            return false;
        for (int l = 0; l < last; l++)
            lower[l] = (a[l] + partial * a[last - 1 - l]) / (1 - partial * partial);
        memcpy(a, lower, (size_t)last * sizeof *a);
    }
    return true;
}

bool autoregression_allowed(ArRegion region, int lags, const double *coefficient)
{
    if (region == AR_STATIONARY)
        return is_stationary(lags, coefficient);
    for (int l = 0; l < lags; l++)
        if (!(fabs(coefficient[l]) < 1))
            return false;
    return true;
}

/* The line origin + x * direction, on which the unrestricted law of x is N(mean, 1). */
typedef struct {
    ArRegion region;
    int lags;
    const double *origin;
    double direction[MAX_LAGS], mean;
} Line;

static double log_density_on_line(double x, const void *context)
{
    const Line *line = context;
    double point[MAX_LAGS] = {0};
    for (int l = 0; l < line->lags; l++)
        point[l] = line->origin[l] + x * line->direction[l];
    if (!autoregression_allowed(line->region, line->lags, point))
        return -INFINITY;
    return -0.5 * (x - line->mean) * (x - line->mean);
}

/*
 * Slices along one column of L'^-1; in those directions the unrestricted coefficients are
 * independent. `hold_first` turns the column to run along a bound on the first lag, which
 * persistent series press against.
 */
static void slice_along(Line *line, int axis, bool hold_first, const double *factor,
                        const double *center, double *coefficient, Random *random)
{
    const int lags = line->lags;
    double unit[MAX_LAGS] = {0}, first[MAX_LAGS] = {1};
    unit[axis] = 1;
    if (hold_first) {
        small_solve(lags, factor, first);
        unit[0] = -first[axis] / hypot(first[0], first[axis]);
        unit[axis] = first[0] / hypot(first[0], first[axis]);
    }
    line->mean = 0;
    for (int j = 0; j < lags; j++) {
        double white = 0;
        for (int i = j; i < lags; i++)
            white += factor[i * lags + j] * coefficient[i];
        line->mean += unit[j] * (center[j] - white);
        line->direction[j] = unit[j];
    }
    small_solve_transposed(lags, factor, line->direction);
    const double x = slice_step(log_density_on_line, line, 0, 3, random);
    for (int l = 0; l < lags; l++)
        coefficient[l] += x * line->direction[l];
}

/* Adler's step is reversible under the unrestricted law, so it is refused just if it leaves. */
static void overrelax(ArRegion region, int lags, const double *factor, const double *center,
                      double overrelaxation, double *coefficient, Random *random)
{
    const double noise = sqrt(1 - overrelaxation * overrelaxation);
    double draw[MAX_LAGS];
    for (int l = 0; l < lags; l++)
        draw[l] = (1 + overrelaxation) * center[l] + noise * random_normal(random);
    small_solve_transposed(lags, factor, draw);
    for (int l = 0; l < lags; l++)
        draw[l] -= overrelaxation * coefficient[l];
    if (autoregression_allowed(region, lags, draw))
        memcpy(coefficient, draw, (size_t)lags * sizeof *draw);
}

/* Which kind of step is taken does not depend on the current value, so any valid one will do. */
void autoregression_draw(ArRegion region, int lags, double *precision, double *rhs,
                         double overrelaxation, double *coefficient, Random *random)
{
    if (!small_factor(lags, precision))
        return;
    small_solve(lags, precision, rhs);
    for (int i = 0; i < DIRECT_TRIES; i++) {
        double draw[MAX_LAGS];
        for (int l = 0; l < lags; l++)
            draw[l] = rhs[l] + random_normal(random);
        small_solve_transposed(lags, precision, draw);
        if (!autoregression_allowed(region, lags, draw))
            continue;
        if (i == 0 && overrelaxation > 0)
            overrelax(region, lags, precision, rhs, overrelaxation, coefficient, random);
        else
            memcpy(coefficient, draw, (size_t)lags * sizeof *draw);
        return;
    }
    Line line = {.region = region, .lags = lags, .origin = coefficient};
    for (int i = 0; i < SLICE_ROUNDS * lags; i++) { /* at random, which keeps it reversible */
        const int axis = random_below(random, lags);
        const bool hold_first = axis > 0 && random_below(random, 4) > 0;
        slice_along(&line, axis, hold_first, precision, rhs, coefficient, random);
    }
}
