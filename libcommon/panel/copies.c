#include "panel/copies.h"

#include "base/memory.h"
#include "panel/aggregation.h"
#include "panel/statistics.h"
#include "panel/target.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_SHARED = 20, GLANCE = 24 };

/* It leaves room for rounding. A total and its main part, such as CPI and CPI less one item, come
 * to 0.995. */
static const double ALIKE = 0.999, ALIKE_AT_A_GLANCE = 0.9;

/* Changes in the transformed series, since any two trends are correlated. */
typedef struct {
    int series, frequency, suspects;
    int count, known, end; /* periods; those with a value; one past the last of those */
    double *values;
    bool is_target;
} Changes;

static Changes changes_of(const Panel *panel, int i)
{
    const NativeSeries native = aggregation_native(panel, i);
    Changes changes = {i, panel->frequency[i], panel->suspects[i], native.count,
                       .values = native.values};
    for (int t = native.count - 1; t >= 0; t--) {
        changes.values[t] -= t > 0 ? changes.values[t - 1] : NAN;
        if (!isnan(changes.values[t]) && changes.known++ == 0)
            changes.end = t + 1;
    }
    statistics_clip(changes.values, changes.count);
    return changes;
}

static int best_first(const void *first, const void *second)
{
    const Changes *a = first, *b = second;
    if (a->is_target != b->is_target)
        return b->is_target - a->is_target;
    if ((a->suspects > 0) != (b->suspects > 0))
        return a->suspects - b->suspects;
    return a->known != b->known ? b->known - a->known : a->series - b->series;
}

/* A glance at the latest periods settles nearly every pair, which keeps a wide panel quick. */
static bool repeats(const Changes *copy, const Changes *original)
{
    if (copy->frequency != original->frequency)
        return false;
    const int end = (int)fmin(copy->end, original->end), from = (int)fmax(end - GLANCE, 0);
    const double *x = copy->values, *y = original->values;
    if (fabs(statistics_correlation(x + from, y + from, end - from, GLANCE / 2)) <
        ALIKE_AT_A_GLANCE)
        return false;
    const int fewest = (int)fmax(FEWEST_SHARED, copy->known / 2.0);
    return fabs(statistics_correlation(x, y, end, fewest)) >= ALIKE;
}

int *copies_find(const Panel *panel)
{
    const int n = panel->n_series;
    int *original = NEW(int, n);
    Changes *changes = NEW(Changes, n);
    for (int i = 0; i < n; i++)
        changes[i] = changes_of(panel, i);
    const Targets targets = targets_read(panel, NULL);
    for (int k = 0; k < targets.count; k++)
        changes[targets.series[k]].is_target = true;
    qsort(changes, (size_t)n, sizeof *changes, best_first);
    for (int k = 0; k < n; k++) {
        int j = 0;
        while (j < k && (original[changes[j].series] != changes[j].series ||
                         !repeats(&changes[k], &changes[j])))
            j++;
        original[changes[k].series] = changes[j].series;
    }
    for (int i = 0; i < n; i++)
        free(changes[i].values);
    free(changes);
    return original;
}
