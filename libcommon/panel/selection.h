/* Which series, cells and periods of a panel the model is to see. */
#ifndef RAGGED_PANEL_SELECTION_H
#define RAGGED_PANEL_SELECTION_H

#include "io/settings.h"
#include "panel/target.h"

/* Zeroed, these select everything. */
typedef struct {
    Names target, drop;
    bool named_targets_only, balanced;
    Names mask; /* SERIES:FROM:TO */
    int horizon;

    /* The model's settings, as the sampler gets them: a balanced panel keeps its anchors. */
    Model model;
    json_t *anchors, *factors;
} Selection;

/* In the section "pattern", but for those of the model. */
extern const Option selection_options[];

/*
 * A new panel: series dropped, then cells masked, then empty periods appended: at least one if a
 * named target is complete. So the gaps that
 * masks and the horizon make do not count against a balanced panel. Nothing is standardised again.
 * Targets and aggregated series stay in a balanced panel, and the last period of the latter is
 * completed. `store` is the panel's file, or NULL. Sets the new panel's `targets`.
 */
Panel *selection_apply(const Panel *panel, const Store *store, const Selection *selection,
                       Targets *targets, Names *notes, Error *error);

#endif
