/*
 * Fat-tailed errors as scale mixtures, sixteen series at a time: given its scale o_t, an error has
 * o_t times the standard deviation that its volatility gives it. Tiles hold shrink = 1 / o.
 */
#ifndef RAGGED_STATS_FAT_TAILS_H
#define RAGGED_STATS_FAT_TAILS_H

#include "base/lanes.h"

typedef struct {
    int length;
    int lanes; /* only the first `lanes` lanes are updated */
    const Lanes *u, *h;
    Lanes *shrink;
    Lanes *root; /* shrink * exp(-h / 2), kept in step */
} FatTails;

/* Student-t: o^2 ~ IG(degrees / 2, degrees / 2), for degrees >= 1. */
typedef void FatTailsStudent(const FatTails *errors, float degrees, LaneRandom *random);
DECLARE_KERNEL(FatTailsStudent, fat_tails_student);

/*
 * Stock and Watson's (2016) outliers: o is uniform on (2, 10) with each lane's `probability`, and
 * otherwise 1. Gives the number of outliers after the update.
 */
typedef void FatTailsOutliers(const FatTails *errors, const Lanes *probability, LaneRandom *random,
                              Lanes *count);
DECLARE_KERNEL(FatTailsOutliers, fat_tails_outliers);

#endif
