/* From a vintage's levels to the standardised panel. */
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
} TransformSettings;

/* The section "transform". */
extern const Option transform_options[];

/* The sheet must be monthly or quarterly, without a period repeated or skipped. */
Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error);

#endif
