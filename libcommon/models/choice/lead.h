/* The anchor of factor 1, when the panel has a target. */
#ifndef RAGGED_MODELS_CHOICE_LEAD_H
#define RAGGED_MODELS_CHOICE_LEAD_H

#include "models/choice/components.h"
#include "panel/panel.h"

typedef struct {
    int series;          /* -1 if none clearly moves with the target */
    double *correlation; /* [series] with the target, at the target's frequency; or NaN */
    double *merit;       /* [series] positive for those that may be the lead */
} Lead;

/*
 * The merit of each core series of `data`, which is `panel` screened, is a lower bound on its
 * correlation with the target, times the root of its quality. No series is chosen yet.
 */
Lead lead_measure(const Panel *panel, int target, const Screened *data);

/*
 * Weighs each merit by how firmly the series would hold a factor: by its correlation with its two
 * closest companions, and the share of it that the components explain.
 */
void lead_choose(Lead *lead, const Screened *data, const Components *components);

void lead_free(Lead *lead);

/*
 * Whether a series has little to do with the lead or the target, but a close companion. Such a pair
 * can draw factor 1 away from its anchor, and the chains that follow it stay there.
 */
bool lead_has_rival(const Lead *lead, const Screened *data, int series);

#endif
