#include "unit/gaussian_cases.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static void couple(Triplets *entries, int i, int j, double value)
{
    triplets_add_symmetric(entries, i, j, value);
    triplets_add(entries, i, i, fabs(value));
    triplets_add(entries, j, j, fabs(value));
}

Precision case_precision(int cells, int band, int scattered, Random *random)
{
    Triplets entries = {0};
    double *rhs = NEW(double, cells);
    for (int i = 0; i < cells; i++) {
        rhs[i] = random_normal(random);
        triplets_add(&entries, i, i, 0.05 + random_uniform(random));
        for (int j = i + 1; j <= i + band && j < cells; j++)
            couple(&entries, i, j, random_normal(random));
    }
    for (int k = 0; k < scattered; k++) {
        const int i = random_below(random, cells), j = random_below(random, cells);
        couple(&entries, i, j, random_normal(random));
    }
    return (Precision){.matrix = triplets_compress(&entries, cells, cells), .rhs = rhs};
}

void case_add_row(CaseRows *rows, int first, int stride, const double *weights, int length)
{
    for (int i = 0; i < length; i++)
        triplets_add(&rows->entries, rows->count, first + i * stride, weights ? weights[i] : 1);
    rows->count++;
}

void case_add_quarters(CaseRows *rows, int times, int series, int period)
{
    const int length = 2 * period - 1;
    double *weights = NEW(double, length);
    for (int i = 0; i < length; i++)
        weights[i] = 1 - fabs(i + 1.0 - period) / period;
    for (int time = 0; time + length <= times; time += period)
        for (int i = 0; i < series; i++)
            case_add_row(rows, time * series + i, series, weights, length);
    free(weights);
}

Constraints case_constraints(CaseRows *rows, int cells, int soft_every, Random *random)
{
    const Constraints constraints = {triplets_compress(&rows->entries, rows->count, cells),
                                     NEW(double, rows->count), NEW(double, rows->count)};
    double *path = NEW(double, cells);
    for (int i = 0; i < cells; i++)
        path[i] = random_normal(random);
    for (int row = 0; row < rows->count; row++) {
        constraints.z[row] = sparse_dot(&constraints.rows, row, path);
        if (soft_every && row % soft_every == 0)
            constraints.variance[row] = 0.01 + random_uniform(random);
    }
    free(path);
    return constraints;
}
