/* What both sides say of the periods after each series' last published one. */
#ifndef RAGGED_COMPARE_NOWCASTS_H
#define RAGGED_COMPARE_NOWCASTS_H

#include "compare/pairs.h"
#include "results/units.h"

typedef struct {
    const RunPair *runs;
    const char *series;
    DateText period;
    int target;  /* the series' best place among either side's targets, or MOST_TARGETS */
    Units units; /* those of the contrast */
    Contrast contrast;
} NowcastContrast;

typedef struct {
    NowcastContrast *items; /* by pair of runs, then by target, series and period */
    int count;
    int unlike; /* left out, since the sides transform the series differently */

    /* The leading runs' earliest of the first target; NULL without one. */
    const NowcastContrast *headline;
    Tally tally, target_tally; /* of all, and of the headline's series */
    Names series;
} NowcastContrasts;

/* Always call nowcast_contrasts_free. */
bool nowcast_contrasts_read(NowcastContrasts *contrasts, const Pairs *pairs, Error *error);
void nowcast_contrasts_free(NowcastContrasts *contrasts);

#endif
