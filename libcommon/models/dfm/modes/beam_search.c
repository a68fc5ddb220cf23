#include "models/dfm/modes/beam_search.h"

#include <stdint.h>
#include <stdlib.h>

enum { WEIGH = 2 }; /* sweeps over which the mass after a drop is averaged */

_Static_assert(3 + 3 * MOST_CANDIDATES / 2 <= MAX_FACTORS, "a Beam holds all the tries of a step");

typedef struct {
    Pilot *pilot;
    uint64_t dropped;         /* a bit for each factor of the first pilot */
    double loss[MAX_FACTORS]; /* the merit that each of those cost when it was last dropped */
} Subset;

typedef struct {
    int count;
    Subset subset[MAX_FACTORS];
} Beam;

typedef struct {
    int parent, factor; /* the factor as numbered in the first pilot */
    double promise;
} Drop;

static int by_merit(const void *first, const void *second)
{
    return pilot_by_merit(&((const Subset *)first)->pilot, &((const Subset *)second)->pilot);
}

static bool holds(const Beam *beam, uint64_t dropped)
{
    for (int i = 0; i < beam->count; i++)
        if (beam->subset[i].dropped == dropped)
            return true;
    return false;
}

/* The drop, of those that lead to a new subset, that the known losses favour; parent -1 if none. */
static Drop most_promising(const Beam *parents, const Beam *children, int factors)
{
    Drop best = {.parent = -1};
    for (int p = 0; p < parents->count; p++)
        for (int j = 0; j < factors; j++) {
            const Subset *parent = &parents->subset[p];
            const uint64_t dropped = parent->dropped | UINT64_C(1) << j;
            const double promise = pilot_merit(parent->pilot) - parent->loss[j];
            if (dropped != parent->dropped && !holds(children, dropped) &&
                (best.parent < 0 || promise > best.promise))
                best = (Drop){p, j, promise};
        }
    return best;
}

/* Replaces the beam by the best `width` of `tries` subsets that are one factor smaller. */
static void descend(Beam *beam, const DfmModel *real, int factors, int tries, int width, int settle)
{
    Beam next = {0};
    int parent_of[MAX_FACTORS];
    while (next.count < tries) {
        const Drop drop = most_promising(beam, &next, factors);
        if (drop.parent < 0)
            break;
        Subset *parent = &beam->subset[drop.parent];
        const uint64_t bit = UINT64_C(1) << drop.factor;
        Pilot *child = pilot_drop(parent->pilot, real,
                                  drop.factor - __builtin_popcountll(parent->dropped & (bit - 1)));
        pilot_run(child, settle, WEIGH, PACE_HASTY);
        parent->loss[drop.factor] = pilot_merit(parent->pilot) - pilot_merit(child);
        parent_of[next.count] = drop.parent;
        next.subset[next.count++] = (Subset){.pilot = child, .dropped = parent->dropped | bit};
    }
    for (int i = 0; i < next.count; i++)
        for (int j = 0; j < factors; j++)
            next.subset[i].loss[j] = beam->subset[parent_of[i]].loss[j];
    qsort(next.subset, (size_t)next.count, sizeof(Subset), by_merit);
    while (next.count > width)
        pilot_free(next.subset[--next.count].pilot);
    for (int i = 0; i < beam->count; i++)
        pilot_free(beam->subset[i].pilot);
    *beam = next;
}

int dfm_beam_search(Pilot *pilot, const DfmModel *real, int width, int settle, Pilot **candidates)
{
    const int factors = pilot->model->factors;
    Beam beam = {.count = 1, .subset = {{.pilot = pilot}}};
    const int spares = factors - real->factors;
    for (int spare = spares; spare > 0; spare--) {
        /* The first factors to go are missed by nobody; the choice narrows only near the end. */
        const int kept = width / spare;
        /*
         * At the first step no loss is known. At the last none is trusted: a factor that fitted an
         * identity together with others is missed much less once they have gone.
         */
        const bool try_all = spare == spares || spare == 1;
        const int tries = try_all ? MAX_FACTORS : 3 + 3 * kept / 2;
        descend(&beam, real, factors, tries, kept > 1 ? kept : 1, settle);
    }
    for (int i = 0; i < beam.count; i++)
        candidates[i] = beam.subset[i].pilot;
    return beam.count;
}
