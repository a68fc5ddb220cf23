/* The group /panel: standardised series on one calendar, and the way back to their own units. */
#ifndef RAGGED_PANEL_PANEL_H
#define RAGGED_PANEL_PANEL_H

#include "io/store.h"
#include "panel/workdays.h"

/* Levels are kept for this many periods before the sample: a second difference needs two. */
enum { PANEL_LEAD = 2 };

/* Frequencies, in periods a year. */
enum { QUARTERLY = 4, MONTHLY = 12, WEEKLY = 52 };

/* How a series that is published less often relates to the calendar: see aggregation.h. */
typedef enum { AGGREGATION_NONE, AGGREGATION_STOCK, AGGREGATION_AVERAGE } Aggregation;

/* What the numbers in a series' file are. Growth is in per cent, on the period or a year before. */
typedef enum {
    FORM_LEVEL,
    FORM_GROWTH,
    FORM_ANNUALISED_GROWTH,
    FORM_YEARLY_GROWTH,
    FORM_YEAR_TO_DATE /* sums from January; the panel's levels are each period's own amount */
} Form;

static inline bool form_is_growth(int form)
{
    return form != FORM_LEVEL && form != FORM_YEAR_TO_DATE;
}

typedef struct {
    int n_time, n_series;
    int *time;              /* [time] days since 1970-01-01, increasing */
    Names series;           /* as the source spells them */
    int *tcode;             /* [series] FRED-MD's transformation codes, 1 to 7 */
    double *center, *scale; /* [series] y * scale + center is the transformed series */
    double *y;              /* [time][series] NaN where missing */
    double *level;          /* [PANEL_LEAD + time][series] untransformed; NaN where unknown */
    bool standardised;      /* if not, center is 0 and scale is 1 */
    double *multiplier;     /* [series] the transformed series is this times the code's value */
    int *span;              /* [series] its own periods that a difference spans: 1, or a year's */
    int *form;              /* [series] a Form. Growth has code 5, and its rates as `level` */
    int *suspects;          /* [series] how many of its values looked like typos or sentinels */
    double *revision_variance; /* [series] of transformed values about their first release, or 0 */

    /*
     * [PANEL_LEAD + time][series] The seasonal pattern that was taken from the level, or under
     * codes 4 to 7 from its log, before the code was applied; 0 if none was. See levels.h.
     */
    double *season;
    double *workday_effects; /* [series][WORKDAYS_TERMS] in that pattern, to continue it by */

    /* An aggregated series has no y. Its values and levels lie in the last row of each period. */
    int *aggregation;  /* [series] an Aggregation */
    int *frequency;    /* [series] of an aggregated series, MONTHLY or QUARTERLY; otherwise 0 */
    double *published; /* [time][series] transformed but not standardised; NaN elsewhere */

    /* Labels, for readers. The texts belong to the panel, and are NULL if there are none. */
    char *title, *credit; /* of the data */
    char **description;   /* [series] */
    Names groups; /* in the order to show them; some may be empty, and the last is "Other" */
    int *group;   /* [series] a position in groups */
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

static inline double *panel_season(const Panel *panel, int t, int series)
{
    return &panel->season[(PANEL_LEAD + t) * panel->n_series + series];
}

static inline double *panel_workday_effects(const Panel *panel, int series)
{
    return &panel->workday_effects[series * WORKDAYS_TERMS];
}

static inline double *panel_published(const Panel *panel, int t, int series)
{
    return &panel->published[t * panel->n_series + series];
}

static inline bool panel_is_aggregated(const Panel *panel, int series)
{
    return panel->aggregation[series] != AGGREGATION_NONE;
}

static inline const char *panel_group(const Panel *panel, int series)
{
    return panel->groups.items[panel->group[series]];
}

static inline const char *panel_description(const Panel *panel, int series)
{
    return panel->description[series] ? panel->description[series] : "";
}

/* The position of a group, whatever its case. A new one goes before "Other", which is also "". */
int panel_add_group(Panel *panel, const char *name);

/* Replaces one of the panel's texts by a copy, unless `text` is NULL or empty. */
void panel_set_text(char **field, const char *text);

/* Whether any series is aggregated. */
bool panel_is_mixed(const Panel *panel);

/* Whether a seasonal pattern was removed from the series. */
bool panel_is_adjusted(const Panel *panel, int series);

/* Whether row t holds a value of the series, in y or as published. */
bool panel_has_value(const Panel *panel, int t, int series);

/* The last row of which that is true; -1 if there is none. */
int panel_last_value_row(const Panel *panel, int series);

/* Also true of a value whose change the model lacks, since the one before it is missing. */
bool panel_is_published(const Panel *panel, int t, int series);

/*
 * The last of `rows` rows in which anything was observed: later ones are forecasts. It is simply
 * the last if the panel is NULL, or has another length.
 */
int panel_latest_row(const Panel *panel, int rows);

/* Of the calendar, judged by its first step. */
int panel_frequency(const Panel *panel);

/* At which a series' values come: the calendar's, unless it is aggregated. */
int panel_series_frequency(const Panel *panel, int series);

/* Fails if a panel of this size would be empty or above the limits. */
bool panel_check_size(long n_time, long n_series, Error *error);

/* All missing, with code 1, center 0, scale 1, no aggregation, and as yet no names or times. */
Panel *panel_new(int n_time, int n_series);

/* Accepts NULL. */
void panel_free(Panel *panel);

/* Checks shapes and values. Only y, time and series must be there; the rest is as panel_new's. */
Panel *panel_read(const Store *store, Error *error);
bool panel_write(const Panel *panel, Store *store, Error *error);

/* The column of a series, or -1. Case and R's mangling ("S.P.500") do not matter. */
int panel_find_series(const Panel *panel, const char *name);

#endif
