/* From the levels in one or more files to a panel. */
#ifndef RAGGED_PANEL_TRANSFORM_H
#define RAGGED_PANEL_TRANSFORM_H

#include "io/option.h"
#include "panel/csv/sheet.h"
#include "panel/panel.h"

/* Zeroed, these are the defaults. */
typedef struct {
    int start, end; /* months; 0 for the third row and the last */
    bool outliers;
    Names drop;
    const char *codes; /* a file for codes_apply, or NULL */
    Decimal decimal;
    Names add;    /* further files */
    Names series; /* recipes, as in recipe.h */
    bool only;    /* keep no series without a recipe */
    bool unstandardised;
} TransformSettings;

/* The section "transform". */
extern const Option transform_options[];

typedef struct {
    const Sheet *sheet;
    int vintage;   /* the panel's */
    bool is_later; /* the file may hold periods that were published after the vintage */
} TransformInput;

/* The first input sets the calendar, which is weekly for daily data, and bounds the sample. */
Panel *transform_inputs(const TransformInput *inputs, int count, const TransformSettings *settings,
                        Error *error);

/* The same for one sheet. */
Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error);

#endif
