/*
 * Real-time data: a sheet with a column for each release of a series, in any order. ALFRED heads
 * one GDP_20200528, by its day. The Philadelphia Fed heads one ROUTPUT20M5 or ROUTPUT20Q2, which
 * stand for the middle of that month or quarter. The headings may also be dates alone, in any
 * form.
 */
#ifndef RAGGED_PANEL_RELEASES_H
#define RAGGED_PANEL_RELEASES_H

#include "io/vintage.h"
#include "panel/csv/sheet.h"

typedef struct {
    int column; /* of the sheet */
    int series; /* among the Releases' */
    int day;
} Release;

typedef struct {
    Names series;
    Release *items; /* oldest first */
    int count;
} Releases;

/* False unless every column is headed as a release. Always call releases_free. */
bool releases_find(Releases *releases, const Sheet *sheet);
void releases_free(Releases *releases);

/*
 * A new sheet, of each series as it stood at the end of `vintage`, down to the last row
 * that then had a value. If its releases hold only what is new or revised, as in one of ALFRED's
 * forms, each period has its newest value. A series that had not yet been released is empty,
 * and has a fault if `is_needed`.
 */
Sheet *releases_in_force(const Releases *releases, const Sheet *sheet, Vintage vintage,
                         bool is_needed);

#endif
