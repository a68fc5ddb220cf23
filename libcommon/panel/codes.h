/* Transformation codes from a file of their own. */
#ifndef RAGGED_PANEL_CODES_H
#define RAGGED_PANEL_CODES_H

#include "panel/csv/sheet.h"

/*
 * Replaces the codes of the series that the file names. The file is another vintage, FRED-MD's
 * appendix (columns "fred" and "tcode"), or lines of NAME,CODE.
 */
bool codes_apply(Sheet *sheet, const char *path, Error *error);

#endif
