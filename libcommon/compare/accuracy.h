/* The two sides' scores on the nowcasts that both made, and tests of equal accuracy. */
#ifndef RAGGED_COMPARE_ACCURACY_H
#define RAGGED_COMPARE_ACCURACY_H

#include "base/memory.h"
#include "compare/contrast.h"
#include "io/names.h"
#include "results/score/diebold_mariano.h"

typedef enum { LOSS_SQUARED, LOSS_CRPS, N_LOSSES } Loss;

/* One series, or the pool of all, at one horizon in one sample. */
typedef struct {
    const char *series; /* NULL for the pool, whose errors are in standard deviations */
    const char *sample, *horizon;
    bool is_total; /* over the horizons */
    int nowcasts, periods;
    double rmse[N_SIDES], crps[N_SIDES], coverage68[N_SIDES];
    AccuracyTest test[N_LOSSES]; /* of B's loss less A's: negative if B is the more accurate */
} Contest;

typedef struct {
    Contest *items; /* a series' first is of all its horizons, in all months; the pool is last */
    int count;
    int unlike;          /* nowcasts left out, since the sides' outcomes differ */
    const char *absence; /* why there are no contests, as a sentence; or NULL */
    Arena arena;
} Accuracy;

/* Scores these vintages of each folder anew, since scores.h5 keeps no single losses. */
Accuracy accuracy_find(const char *const folders[N_SIDES], const Names vintages[N_SIDES]);
void accuracy_free(Accuracy *accuracy);

/* The first contest of that series; or, if it is NULL or has none, of the pool; or NULL. */
const Contest *accuracy_of(const Accuracy *accuracy, const char *series);

#endif
