/*
 * Principal components of a panel with gaps, by the EM iteration of McCracken and Ng (2016):
 * standardise the filled panel, choose the number of components, refill the gaps from them.
 * The number k minimises the second criterion of Bai and Ng (2002), in logarithms,
 *
 *     log V(k) + k (N + T) / (N T) log min(N, T),
 *
 * where V(k) is the mean square that k components leave of N series over T periods.
 */
#ifndef RAGGED_MODELS_CHOICE_COMPONENTS_H
#define RAGGED_MODELS_CHOICE_COMPONENTS_H

#include "base/error.h"
#include "models/choice/screen.h"
#include "models/dfm/spec.h"

typedef struct {
    int count;
    double criterion[MAX_FACTORS + 1]; /* for each number from `least` to `most` */
    /*
     * [series][count] on uncorrelated components of unit variance. A row's squared length is the
     * adjusted R-squared of its series, core or not, in the periods that it has.
     */
    double *loading;
} Components;

/* From the core series. Needs 1 <= least <= most <= their number, and most < periods. */
bool components_find(Components *components, const Screened *data, int least, int most,
                     Error *error);

/* The share of a series' variance that they explain. */
double components_explain(const Components *components, int series);

#endif
