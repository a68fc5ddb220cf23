#include "models/choice/clusters.h"

#include "base/memory.h"
#include "gauss/small.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROTATIONS = 200 };

/* A series clearly shares a factor if one sd of the factor moves it by this many of its own. */
static const double CLEAR_LOADING = 0.35;

/* An anchor should be nearly complete, and current. */
static const double HIGH_QUALITY = 0.9;

/* A weak anchor's correlations are not scaled up by more than this one's would be. */
static const double SHORTEST = 0.8;

/* Keeps the loadings finite on anchors that are alike. */
static const double RIDGE = 0.05;

static const double *row_of(const Components *components, int series)
{
    return &components->loading[series * components->count];
}

/* Turns two columns so that their squares vary most, and returns the angle. */
static double rotate_pair(double *x, double *y, int stride, const Screened *data)
{
    double n = 0, sum_u = 0, sum_v = 0, squares = 0, products = 0;
    for (int i = 0; i < data->series; i++) {
        if (!data->core[i])
            continue;
        const double a = x[i * stride], b = y[i * stride], u = a * a - b * b, v = 2 * a * b;
        n++;
        sum_u += u;
        sum_v += v;
        squares += u * u - v * v;
        products += 2 * u * v;
    }
    const double angle =
        atan2(products - 2 * sum_u * sum_v / n, squares - (sum_u * sum_u - sum_v * sum_v) / n) / 4;
    cblas_drot(data->series, x, stride, y, stride, cos(angle), sin(angle));
    return angle;
}

static void varimax(Components *components, const Screened *data)
{
    const int k = components->count;
    double *loading = components->loading, turned = INFINITY;
    for (int round = 0; round < MOST_ROTATIONS && turned > 1e-8; round++) {
        turned = 0;
        for (int j = 1; j < k; j++)
            for (int l = 0; l < j; l++)
                turned += fabs(rotate_pair(loading + l, loading + j, k, data));
    }
}

static bool is_anchor(const Anchors *anchors, int series)
{
    for (int j = 0; j < anchors->factors; j++)
        if (anchors->anchor[j] == series)
            return true;
    return false;
}

/* The sum over the core series of a power of their loadings on `direction`. */
static double sum_loadings(const Components *components, const Screened *data,
                           const double *direction, int power)
{
    double sum = 0;
    for (int i = 0; i < data->series; i++)
        if (data->core[i])
            sum += pow(small_dot(components->count, row_of(components, i), direction), power);
    return sum;
}

static double sum_column(const Components *components, const Screened *data, int column, int power)
{
    double direction[MAX_FACTORS] = {0};
    direction[column] = 1;
    return sum_loadings(components, data, direction, power);
}

/* A series that moves against its cluster, as unemployment does, would turn the factor over. */
static int best_anchor(const Components *components, const Screened *data, int column,
                       const Anchors *taken)
{
    const double sign = sum_column(components, data, column, 3);
    int best = -1;
    double most = -INFINITY;
    for (int i = 0; i < data->series; i++) {
        const double loading = row_of(components, i)[column], quality = data->quality[i];
        const bool suits = quality >= HIGH_QUALITY && fabs(loading) >= CLEAR_LOADING;
        const double score = suits + pow(loading * quality, 2) * (loading * sign < 0 ? 0.6 : 1) -
                             (data->barred[i] ? 2 : 0);
        if (data->core[i] && !is_anchor(taken, i) && score > most) {
            most = score;
            best = i;
        }
    }
    return best;
}

static void put_broadest_first(const Components *components, const Screened *data, Anchors *anchors)
{
    int broadest = 0;
    double most = 0;
    for (int j = 0; j < anchors->factors; j++) {
        const double breadth =
            sum_loadings(components, data, row_of(components, anchors->anchor[j]), 2);
        if (breadth > most) {
            most = breadth;
            broadest = j;
        }
    }
    const int first = anchors->anchor[broadest];
    memmove(anchors->anchor + 1, anchors->anchor, (size_t)broadest * sizeof first);
    anchors->anchor[0] = first;
}

Anchors clusters_choose_anchors(Components *components, const Screened *data, int first)
{
    varimax(components, data);
    const int k = components->count;
    double size[MAX_FACTORS] = {0};
    for (int j = 0; j < k; j++)
        size[j] = 1 + sum_column(components, data, j, 2);
    Anchors anchors = {0};
    if (first >= 0) {
        anchors.anchor[anchors.factors++] = first;
        size[cblas_idamax(k, row_of(components, first), 1)] = 0;
    }
    while (anchors.factors < k) {
        const int largest = (int)cblas_idamax(k, size, 1);
        const int anchor = best_anchor(components, data, largest, &anchors);
        anchors.anchor[anchors.factors++] = anchor;
        size[largest] = 0;
    }
    if (first < 0)
        put_broadest_first(components, data, &anchors);
    return anchors;
}

/*
 * [series][factors] the size of each loading on the later anchors' factors; 0 for an anchor. One
 * component may span several clusters, and a block that did so would give its factor a mode for
 * each. So a loading counts only as far as the series' correlation with the anchor bears it out.
 */
static double *find_strengths(const Components *components, const Screened *data,
                              const Anchors *anchors)
{
    const int k = components->count, factors = anchors->factors;
    double basis[MAX_FACTORS][MAX_FACTORS] = {0}, gram[MAX_FACTORS * MAX_FACTORS];
    double length[MAX_FACTORS];
    for (int j = 0; j < factors; j++) {
        cblas_dcopy(k, row_of(components, anchors->anchor[j]), 1, basis[j], 1);
        if (j > 0)
            cblas_daxpy(k, -small_dot(k, basis[0], basis[j]), basis[0], 1, basis[j], 1);
        length[j] = fmax(cblas_dnrm2(k, basis[j], 1), 1e-6);
        cblas_dscal(k, 1 / length[j], basis[j], 1);
        for (int l = 0; l <= j; l++)
            gram[j * factors + l] = small_dot(k, basis[j], basis[l]) + (j == l ? RIDGE : 0);
    }
    small_factor(factors, gram);
    double *strength = NEW(double, data->series *factors);
    for (int i = 0; i < data->series; i++) {
        if (is_anchor(anchors, i))
            continue;
        double *row = &strength[i * factors];
        for (int j = 0; j < factors; j++)
            row[j] = small_dot(k, basis[j], row_of(components, i));
        small_solve(factors, gram, row);
        small_solve_transposed(factors, gram, row);
        const double first = small_dot(k, basis[0], row_of(components, i));
        for (int j = 1; j < factors; j++) {
            const int anchor = anchors->anchor[j];
            const double beyond = screened_correlation(data, i, anchor) -
                                  first * small_dot(k, basis[0], row_of(components, anchor));
            row[j] = fmin(fabs(row[j]) * (1 + RIDGE), fabs(beyond) / fmax(length[j], SHORTEST));
        }
    }
    return strength;
}

/* The second greatest strength on factor j, among the core series. */
static double weakest_companion(const double *strength, const Screened *data, int factors, int j)
{
    double first = 0, second = 0;
    for (int i = 0; i < data->series; i++)
        if (data->core[i]) {
            second = fmax(second, fmin(first, strength[i * factors + j]));
            first = fmax(first, strength[i * factors + j]);
        }
    return second;
}

void clusters_find_blocks(const Components *components, const Screened *data,
                          const Anchors *anchors, bool *loads)
{
    const int factors = anchors->factors;
    double *strength = find_strengths(components, data, anchors);
    for (int j = 0; j < factors; j++) {
        const double least = fmin(CLEAR_LOADING, weakest_companion(strength, data, factors, j));
        for (int i = 0; i < data->series; i++) {
            const double size = strength[i * factors + j];
            loads[i * factors + j] =
                j == 0 || i == anchors->anchor[j] || (size > 0 && size >= least);
        }
    }
    free(strength);
}

void clusters_drop_thin(const Components *components, const Screened *data, Anchors *anchors)
{
    for (;;) {
        double *strength = find_strengths(components, data, anchors), least = CLEAR_LOADING;
        int thinnest = 0;
        for (int j = 1; j < anchors->factors; j++) {
            const double size = weakest_companion(strength, data, anchors->factors, j);
            thinnest = size < least ? j : thinnest;
            least = fmin(least, size);
        }
        free(strength);
        if (thinnest == 0)
            return;
        anchors->factors--;
        memmove(anchors->anchor + thinnest, anchors->anchor + thinnest + 1,
                (size_t)(anchors->factors - thinnest) * sizeof *anchors->anchor);
    }
}
