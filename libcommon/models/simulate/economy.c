#include "models/simulate/economy.h"

#include <math.h>

typedef struct {
    double low, high;
} Range;

/* Where a kind of process draws its parameters from. All are stationary. */
typedef struct {
    Range ar[ECONOMY_LAGS];
    Range initial_h;
} Design;

static const Design FACTOR_DESIGN = {{{0.2, 0.5}, {0, 0.2}}, {-0.5, 0}};
static const Design ERROR_DESIGN = {{{-0.2, 0.3}, {-0.1, 0.1}}, {-1.8, -0.8}};

/*
 * Log-variances step as FRED-MD's do, and as the paper's prior expects. A free walk of that pace
 * would span many powers of ten, so each is reflected at this distance from where it began.
 */
static const Range VOLATILITY_STEP = {0.25, 0.45};
static const double VOLATILITY_BOUND = 2;

static double draw_in(Range range, Random *random)
{
    return range.low + (range.high - range.low) * random_uniform(random);
}

static void draw_path(Processes *p, int i, int n_time, const Design *design, Random *random)
{
    double *ar = &p->ar[i * ECONOMY_LAGS];
    for (int lag = 0; lag < ECONOMY_LAGS; lag++)
        ar[lag] = draw_in(design->ar[lag], random);
    const double step = draw_in(VOLATILITY_STEP, random);
    p->sigma2_h[i] = step * step;
    const double start = draw_in(design->initial_h, random);
    double h = start;
    for (int t = 0; t < n_time; t++) {
        h += step * random_normal(random);
        if (fabs(h - start) > VOLATILITY_BOUND)
            h = 2 * (start + copysign(VOLATILITY_BOUND, h - start)) - h;
        double value = exp(h / 2) * random_normal(random);
        for (int lag = 1; lag <= ECONOMY_LAGS && lag <= t; lag++)
            value += ar[lag - 1] * p->value[(t - lag) * p->count + i];
        p->h[t * p->count + i] = h;
        p->value[t * p->count + i] = value;
    }
}

static Processes draw_processes(int count, int n_time, const Design *design, Random *random,
                                Arena *arena)
{
    Processes p = {.count = count,
                   .ar = ARENA_NEW(arena, double, count *ECONOMY_LAGS),
                   .sigma2_h = ARENA_NEW(arena, double, count),
                   .h = ARENA_NEW(arena, double, n_time *count),
                   .value = ARENA_NEW(arena, double, n_time *count)};
    for (int i = 0; i < count; i++)
        draw_path(&p, i, n_time, design, random);
    return p;
}

/* Each series leans on one factor, as FRED-MD's groups do, and a little on the others. */
static double draw_loading(int series, int factor, int n_factors, Random *random)
{
    if (series < n_factors && factor >= series)
        return factor == series;
    if (factor != series % n_factors)
        return 0.25 * random_normal(random);
    const double size = draw_in((Range){0.6, 1.2}, random);
    return random_uniform(random) < 0.25 ? -size : size;
}

Economy economy_draw(int n_time, int n_series, int n_factors, Random *random, Arena *arena)
{
    Economy e = {.n_time = n_time, .n_series = n_series, .n_factors = n_factors};
    e.factors = draw_processes(n_factors, n_time, &FACTOR_DESIGN, random, arena);
    e.errors = draw_processes(n_series, n_time, &ERROR_DESIGN, random, arena);
    e.loading = ARENA_NEW(arena, double, n_series *n_factors);
    e.x = ARENA_NEW(arena, double, n_time *n_series);
    for (int i = 0; i < n_series; i++) {
        double *loading = &e.loading[i * n_factors];
        for (int j = 0; j < n_factors; j++)
            loading[j] = draw_loading(i, j, n_factors, random);
        for (int t = 0; t < n_time; t++) {
            double x = e.errors.value[t * n_series + i];
            for (int j = 0; j < n_factors; j++)
                x += loading[j] * e.factors.value[t * n_factors + j];
            e.x[t * n_series + i] = x;
        }
    }
    return e;
}
