/* From the levels in one or more files to a panel. */
#ifndef RAGGED_PANEL_TRANSFORM_H
#define RAGGED_PANEL_TRANSFORM_H

#include "io/option.h"
#include "io/vintage.h"
#include "panel/csv/sheet.h"
#include "panel/panel.h"

/* Zeroed, these are the defaults. */
typedef struct {
    int start, end; /* months; 0 for the third row with a value, and the last row */
    bool outliers;
    bool drop_typos, guess_recipes;
    bool seasonal, trust_adjusted; /* the second spares the series of FRED-MD and FRED-QD */
    Names drop;
    const char *codes; /* a file for codes_apply, or NULL */
    Decimal decimal;
    Names add;    /* further files; one that ends in '?' may be absent */
    Names derive; /* formulas, as in formula.h */
    Names series; /* recipes, as in recipe.h */
    bool only;    /* keep no series without a recipe */
    bool unstandardised;
    int default_code;         /* for series that have none, or 0 */
    double coverage;          /* without a start: the share of the series that must have begun */
    bool peers;               /* the added files are of the first one's date, and count as much */
    const char *descriptions; /* a file as in catalogue.h, or NULL */
    const char *title, *credit;
} TransformSettings;

/* The section "transform". */
extern const Option transform_options[];

typedef struct {
    const Sheet *sheet;
    int frequency;   /* of its rows */
    Vintage vintage; /* the panel's */
    bool is_later;   /* the file may hold periods that were published after the vintage */
    bool as_of;      /* it is looked back on, so a series may have no data yet */
} TransformInput;

/* The first input sets the calendar, which is weekly for daily data, and bounds the sample,
 * unless they are peers. */
Panel *transform_inputs(const TransformInput *inputs, int count, const TransformSettings *settings,
                        Names *notes, Error *error);

/* The same for one sheet. */
Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error);

#endif
