#include "models/choice/components.h"

#include "base/memory.h"
#include "gauss/small.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_ITERATIONS = 50 };

/* Of the fit's squared change, as a share of its square. */
static const double TOLERANCE = 1e-6;

/* What rounding leaves of a variance of 1. */
static const double NEGLIGIBLE = 1e-12;

typedef struct {
    int periods, series, most;
    int *column;          /* [series] in the screened panel */
    double *filled, *z;   /* [periods][series] with its gaps filled; and that standardised */
    double *fit;          /* [periods][series] of z */
    double *mean, *sd;    /* [series] */
    double *gram, *basis; /* over the shorter side; basis has `most` eigenvectors, least first */
    double *values;       /* their eigenvalues */
    double *factor;       /* [most][periods] of unit length, least first */
    double *weight;       /* [most][series] */
} Work;

static double given(const Work *work, const Screened *data, int t, int i)
{
    return data->y[t * data->series + work->column[i]];
}

static Work start_work(const Screened *data, int most, Arena *arena)
{
    Work work = {.periods = data->periods, .most = most};
    work.column = ARENA_NEW(arena, int, data->series);
    for (int i = 0; i < data->series; i++)
        if (data->core[i])
            work.column[work.series++] = i;
    const size_t periods = work.periods, series = work.series;
    const size_t side = series < periods ? series : periods;
    work.filled = ARENA_NEW(arena, double, periods *series);
    work.z = ARENA_NEW(arena, double, periods *series);
    work.fit = ARENA_NEW(arena, double, periods *series);
    work.mean = ARENA_NEW(arena, double, series);
    work.sd = ARENA_NEW(arena, double, series);
    work.gram = ARENA_NEW(arena, double, side *side);
    work.basis = ARENA_NEW(arena, double, side *most);
    work.values = ARENA_NEW(arena, double, side);
    work.factor = ARENA_NEW(arena, double, periods *most);
    work.weight = ARENA_NEW(arena, double, series *most);
    for (int i = 0; i < work.series; i++) {
        double count = 0;
        for (int t = 0; t < work.periods; t++)
            if (!isnan(given(&work, data, t, i)))
                work.mean[i] += (given(&work, data, t, i) - work.mean[i]) / ++count;
    }
    return work;
}

/* Fills the gaps from the fit, which starts at 0, and standardises again. */
static void refill(Work *work, const Screened *data)
{
    const int n = work->series;
    for (int i = 0; i < n; i++) {
        double sum = 0, squares = 0;
        for (int t = 0; t < work->periods; t++) {
            const double value = given(work, data, t, i);
            sum += work->filled[t * n + i] =
                isnan(value) ? work->mean[i] + work->sd[i] * work->fit[t * n + i] : value;
        }
        work->mean[i] = sum / work->periods;
        for (int t = 0; t < work->periods; t++)
            squares += pow(work->filled[t * n + i] - work->mean[i], 2);
        work->sd[i] = sqrt(squares / work->periods);
        for (int t = 0; t < work->periods; t++)
            work->z[t * n + i] = (work->filled[t * n + i] - work->mean[i]) / work->sd[i];
    }
}

static bool decompose(Work *work, Error *error)
{
    const int n = work->series, periods = work->periods, most = work->most;
    const bool tall = n < periods;
    const int side = tall ? n : periods;
    cblas_dsyrk(CblasRowMajor, CblasUpper, tall ? CblasTrans : CblasNoTrans, side,
                tall ? periods : n, 1, work->z, n, 0, work->gram, side);
    lapack_int found, support[2 * MAX_FACTORS];
    if (LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', side, work->gram, side, 0, 0,
                       side - most + 1, side, 0, &found, work->values,
                       tall ? work->basis : work->factor, side, support))
        return FAIL(error, "the principal components cannot be computed; check the panel's values");
    for (int j = 0; tall && j < most; j++)
        cblas_dgemv(CblasRowMajor, CblasNoTrans, periods, n,
                    1 / sqrt(fmax(work->values[j], NEGLIGIBLE)), work->z, n, &work->basis[j * n], 1,
                    0, &work->factor[j * periods], 1);
    return true;
}

static void choose_count(Components *components, const Work *work, int least)
{
    const double n = work->series, periods = work->periods;
    const double penalty = (n + periods) / (n * periods) * log(fmin(n, periods));
    double left = 1;
    components->count = least;
    for (int k = 1; k <= work->most; k++) {
        left -= work->values[work->most - k] / (n * periods);
        components->criterion[k] = log(fmax(left, NEGLIGIBLE)) + k * penalty;
        if (k > least && components->criterion[k] < components->criterion[components->count])
            components->count = k;
    }
}

static const double *leading_factors(const Work *work, int count)
{
    return &work->factor[(work->most - count) * work->periods];
}

/* Projects z on the factors, and says whether the fit has settled. Overwrites z. */
static bool refit(Work *work, int count)
{
    const int n = work->series, periods = work->periods;
    const double *factors = leading_factors(work, count);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, n, periods, 1, factors, periods,
                work->z, n, 0, work->weight, n);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, periods, n, count, 1, factors, periods,
                work->weight, n, 0, work->z, n);
    double change = 0, size = 0;
    for (int cell = 0; cell < periods * n; cell++) {
        change += pow(work->z[cell] - work->fit[cell], 2);
        size += pow(work->fit[cell], 2);
        work->fit[cell] = work->z[cell];
    }
    return change < TOLERANCE * size;
}

/* The row of Components.loading for series i. It stays 0 if the series is too short to tell. */
static void regress(const Screened *data, int i, const double *factors, int k, double *loading)
{
    /* The factors and then the series, about their means in the periods that it has. */
    const int n = k + 1;
    double mean[MAX_FACTORS + 1] = {0}, moment[(MAX_FACTORS + 1) * (MAX_FACTORS + 1)] = {0};
    double count = 0;
    for (int t = 0; t < data->periods; t++) {
        double x[MAX_FACTORS + 1];
        if (isnan(x[k] = data->y[t * data->series + i]))
            continue;
        count++;
        for (int j = 0; j < n; j++) {
            x[j] = (j < k ? factors[j * data->periods + t] : x[k]) - mean[j];
            mean[j] += x[j] / count;
            for (int l = 0; l <= j; l++)
                moment[j * n + l] += x[j] * x[l] * (count - 1) / count;
        }
    }
    const double total = moment[k * n + k];
    moment[k * n + k] *= 1 + sqrt(NEGLIGIBLE); /* so that an exact fit is positive definite */
    if (count < 2 * n || !small_factor(n, moment))
        return;
    const double explained = 1 - pow(moment[k * n + k], 2) / total * (count - 1) / (count - n);
    double slope[MAX_FACTORS + 1] = {0};
    slope[k] = -1;
    small_solve_transposed(n, moment, slope);
    const double length = sqrt(small_dot(k, slope, slope));
    for (int j = 0; explained > 0 && j < k; j++)
        loading[j] = slope[j] * sqrt(explained) / length;
}

bool components_find(Components *components, const Screened *data, int least, int most,
                     Error *error)
{
    *components = (Components){0};
    Arena arena = {0};
    Work work = start_work(data, most, &arena);
    bool ok = true, settled = false;
    for (int iteration = 0; ok && !settled && iteration < MOST_ITERATIONS; iteration++) {
        refill(&work, data);
        ok = decompose(&work, error);
        choose_count(components, &work, least);
        settled = refit(&work, components->count);
    }
    const int k = components->count;
    components->loading = ok ? NEW(double, data->series *k) : NULL;
    for (int i = 0; ok && i < data->series; i++)
        regress(data, i, leading_factors(&work, k), k, &components->loading[i * k]);
    arena_free(&arena);
    return ok;
}

double components_explain(const Components *components, int series)
{
    const double *row = &components->loading[series * components->count];
    return small_dot(components->count, row, row);
}
