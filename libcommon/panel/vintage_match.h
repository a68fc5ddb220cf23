/* The same series in two vintages, whatever was done to its name, its base year and its code. */
#ifndef RAGGED_PANEL_VINTAGE_MATCH_H
#define RAGGED_PANEL_VINTAGE_MATCH_H

#include "panel/panel.h"

/* Where the series and periods of one panel, `own`, are in the `other`. Both are borrowed. */
typedef struct {
    const Panel *own, *other;
    int *column;    /* [own series] or -1 */
    int *row;       /* [own time] or -1 */
    double *rebase; /* [own series] turns the other's levels into own; 1 unless it was rebased */
} VintageMatch;

/*
 * Series are paired by name. Two that are left over are one series renamed if they have the same
 * code and a correlation of at least 0.9 over 24 periods or more; the closest are paired first.
 */
VintageMatch vintage_match_find(const Panel *own, const Panel *other);
void vintage_match_free(VintageMatch *match);

/* What rebasing multiplies the transformed series by: 1 for a logarithm or a ratio. */
double vintage_match_scale(const VintageMatch *match, int series);

/* A standardised value of the other's series in own transformed units; NaN if the codes differ. */
double vintage_match_restate(const VintageMatch *match, int series, double standardised);

/*
 * What the other vintage says of an own cell, in own transformed units; NaN if nothing. A value
 * that was removed as an outlier counts, where its levels are known.
 */
double vintage_match_published(const VintageMatch *match, int t, int series);

#endif
