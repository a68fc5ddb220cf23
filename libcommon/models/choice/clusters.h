/* From principal components to factors that each stand for one cluster of series. */
#ifndef RAGGED_MODELS_CHOICE_CLUSTERS_H
#define RAGGED_MODELS_CHOICE_CLUSTERS_H

#include "models/choice/components.h"

typedef struct {
    int factors;
    int anchor[MAX_FACTORS];
} Anchors;

/*
 * One anchor for each component. The loadings are rotated in place by Kaiser's varimax, and each
 * rotated factor takes the series that it explains best, among those of high quality if it has any.
 * The series `first` takes the factor that it loads most on, and leads; if it is -1, the anchor
 * that explains most of the panel does. The others follow by their factors' sizes.
 */
Anchors clusters_choose_anchors(Components *components, const Screened *data, int first);

/*
 * Fills `loads`, series x factors. Every series loads on the first factor. A later factor is what
 * its anchor has beyond the first anchor; its block is the series that clearly share that, or else
 * the two that come nearest.
 */
void clusters_find_blocks(const Components *components, const Screened *data,
                          const Anchors *anchors, bool *loads);

/* Removes, weakest first, the factors that fewer than two series clearly share with the anchor. */
void clusters_drop_thin(const Components *components, const Screened *data, Anchors *anchors);

#endif
