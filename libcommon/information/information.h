/* What is known about a panel's missing cells, as the constraints of the paper's section 2.2. */
#ifndef RAGGED_INFORMATION_INFORMATION_H
#define RAGGED_INFORMATION_INFORMATION_H

#include "gauss/constraints.h"
#include "io/option.h"
#include "io/vintage.h"
#include "panel/pattern.h"
#include "panel/target.h"

/* Automatic is on, except in the paper's factor model: a standardised panel of one frequency. */
typedef enum { GAP_SUMS_AUTO, GAP_SUMS_ON, GAP_SUMS_OFF } GapSums;

/* Zeroed, these are the defaults. */
typedef struct {
    double aggregation_variance; /* of a published value about its weighted sum */
    Names revised; /* aggregated series whose published values have noise of their own */
    GapSums gap_sums;
    const char *outside; /* a CSV file, or NULL */
} InformationSettings;

/* In the section "pattern". */
extern const Option information_options[];

/* Of the panel before pattern chose from it. */
typedef struct {
    Vintage vintage;        /* none if it is unknown */
    const Names *series;    /* outside information on those that were dropped is passed over */
    const Targets *targets; /* among those that it chose */
} PanelOrigin;

/*
 * Series by series, a row for each aggregated value and for each sum across a gap; then one for
 * each line of outside information that applies. Always call constraints_free.
 */
bool information_gather(Constraints *constraints, const Panel *panel, const Pattern *pattern,
                        const PanelOrigin *origin, const InformationSettings *settings,
                        Names *notes, Error *error);

#endif
