#include "panel/copies.h"

#include "base/memory.h"
#include "panel/aggregation.h"
#include "panel/statistics.h"
#include "panel/target.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_SHARED = 20, GLANCE = 24 };

/* The first leaves room for rounding, but not for a total and its main part. */
static const double ALIKE = 0.999, ALIKE_AT_A_GLANCE = 0.9;

/* A transformed series at its own frequency. Its changes count too, since any two trends are alike.
 */
typedef struct {
    int series, frequency, suspects;
    bool is_target;
    int count, known, end; /* periods; those with a change; one past the last of those */
    double *values, *changes;
} Profile;

static Profile profile_of(const Panel *panel, int i)
{
    const NativeSeries native = aggregation_native(panel, i);
    Profile profile = {i,
                       panel->frequency[i],
                       panel->suspects[i],
                       .count = native.count,
                       .values = native.values,
                       .changes = NEW(double, native.count)};
    for (int t = native.count - 1; t >= 0; t--) {
        profile.changes[t] = t > 0 ? native.values[t] - native.values[t - 1] : NAN;
        if (!isnan(profile.changes[t]) && profile.known++ == 0)
            profile.end = t + 1;
    }
    statistics_clip(profile.values, profile.count);
    statistics_clip(profile.changes, profile.count);
    return profile;
}

static int best_first(const void *first, const void *second)
{
    const Profile *a = first, *b = second;
    if (a->is_target != b->is_target)
        return b->is_target - a->is_target;
    if ((a->suspects > 0) != (b->suspects > 0))
        return a->suspects - b->suspects;
    return a->known != b->known ? b->known - a->known : a->series - b->series;
}

/* A glance at the latest periods settles nearly every pair, which keeps a wide panel quick. */
static bool repeats(const Profile *copy, const Profile *original)
{
    if (copy->frequency != original->frequency)
        return false;
    const int end = (int)fmin(copy->end, original->end), from = (int)fmax(end - GLANCE, 0);
    const double *x = copy->changes, *y = original->changes;
    if (fabs(statistics_correlation(x + from, y + from, end - from, GLANCE / 2)) <
        ALIKE_AT_A_GLANCE)
        return false;
    const int fewest = (int)fmax(FEWEST_SHARED, copy->known / 2.0);
    return fabs(statistics_correlation(x, y, end, fewest)) >= ALIKE &&
           fabs(statistics_correlation(copy->values, original->values, end, fewest)) >= ALIKE;
}

int *copies_find(const Panel *panel)
{
    const int n = panel->n_series;
    int *original = NEW(int, n);
    Profile *profiles = NEW(Profile, n);
    for (int i = 0; i < n; i++)
        profiles[i] = profile_of(panel, i);
    const Targets targets = targets_read(panel, NULL);
    for (int k = 0; k < targets.count; k++)
        profiles[targets.series[k]].is_target = true;
    qsort(profiles, (size_t)n, sizeof *profiles, best_first);
    for (int k = 0; k < n; k++) {
        int j = 0;
        while (j < k && (original[profiles[j].series] != profiles[j].series ||
                         !repeats(&profiles[k], &profiles[j])))
            j++;
        original[profiles[k].series] = profiles[j].series;
    }
    for (int i = 0; i < n; i++) {
        free(profiles[i].values);
        free(profiles[i].changes);
    }
    free(profiles);
    return original;
}
