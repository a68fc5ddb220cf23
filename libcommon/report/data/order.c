#include "report/data/order.h"

#include "base/memory.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

static Ranked *sort(const double *values, size_t count)
{
    Ranked *sorted = NEW(Ranked, 2 * count);
    quantile_sort(values, count, sorted, sorted + count);
    return sorted;
}

int *rank_by_size(const double *values, int count)
{
    double *key = NEW(double, count);
    for (int i = 0; i < count; i++)
        key[i] = isnan(values[i]) ? 1 : -fabs(values[i]);
    Ranked *sorted = sort(key, count);
    int *order = NEW(int, count);
    for (int i = 0; i < count; i++)
        order[i] = (int)sorted[i].origin;
    free(key);
    free(sorted);
    return order;
}

void order_quantiles(const double *values, int count, double *probabilities, int n_probabilities)
{
    double *finite = NEW(double, count);
    size_t n = 0;
    for (int i = 0; i < count; i++)
        if (isfinite(values[i]))
            finite[n++] = values[i];
    Ranked *sorted = sort(finite, n);
    for (int i = 0; i < n_probabilities; i++)
        probabilities[i] = n ? quantile_of_sorted(sorted, n, probabilities[i]) : NAN;
    free(finite);
    free(sorted);
}
