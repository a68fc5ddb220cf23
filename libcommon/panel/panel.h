/* The group /panel: standardised series on one calendar, and the way back to their own units. */
#ifndef RAGGED_PANEL_PANEL_H
#define RAGGED_PANEL_PANEL_H

#include "io/store.h"

/* Levels are kept for this many periods before the sample: a second difference needs two. */
enum { PANEL_LEAD = 2 };

typedef struct {
    int n_time, n_series;
    int *time;              /* [time] days since 1970-01-01, increasing */
    Names series;           /* as the source spells them */
    int *tcode;             /* [series] FRED-MD's transformation codes, 1 to 7 */
    double *center, *scale; /* [series] y * scale + center is the transformed series */
    double *y;              /* [time][series] NaN where missing */
    double *level;          /* [PANEL_LEAD + time][series] untransformed; NaN where unknown */
} Panel;

static inline double *panel_y(const Panel *panel, int t, int series)
{
    return &panel->y[t * panel->n_series + series];
}

/* t may be as low as -PANEL_LEAD. */
static inline double *panel_level(const Panel *panel, int t, int series)
{
    return &panel->level[(PANEL_LEAD + t) * panel->n_series + series];
}

/* Fails if a panel of this size would be empty or above the limits. */
bool panel_check_size(long n_time, long n_series, Error *error);

/* All missing, with code 1, center 0 and scale 1. The caller adds the names and the times. */
Panel *panel_new(int n_time, int n_series);

/* Accepts NULL. */
void panel_free(Panel *panel);

/* Checks shapes and values. Only y, time and series must be there; the rest is as panel_new's. */
Panel *panel_read(const Store *store, Error *error);
bool panel_write(const Panel *panel, Store *store, Error *error);

/* The column of a series, or -1. Case and R's mangling ("S.P.500") do not matter. */
int panel_find_series(const Panel *panel, const char *name);

#endif
