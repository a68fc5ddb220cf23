/* The anchor of factor 1, when the panel has a target. */
#ifndef RAGGED_MODELS_CHOICE_LEAD_H
#define RAGGED_MODELS_CHOICE_LEAD_H

#include "models/choice/screen.h"
#include "panel/panel.h"

typedef struct {
    int series;          /* -1 if none clearly moves with the target */
    double *correlation; /* [series] with the target, at the target's frequency; or NaN. Free it */
} Lead;

/*
 * The core series of `data`, which is `panel` screened, with the greatest product of a lower bound
 * on its correlation with the target, the root of its quality, and the root of its mean correlation
 * with its two closest companions.
 */
Lead lead_find(const Panel *panel, int target, const Screened *data);

/*
 * Whether a series has little to do with the lead or the target, but a close companion. Such a pair
 * can draw factor 1 away from its anchor, and the chains that follow it stay there.
 */
bool lead_has_rival(const Lead *lead, const Screened *data, int series);

#endif
