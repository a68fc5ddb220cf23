/* A workbook stores dates and percentages as plain numbers; only a cell's style tells them apart.
 */
#ifndef RAGGED_PANEL_XLSX_STYLES_H
#define RAGGED_PANEL_XLSX_STYLES_H

#include "panel/xlsx/package.h"

typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_PERCENTAGE, SHOWN_AS_DATE } Shown;

/* Zeroed, every cell is a number. The owner frees `shown`. */
typedef struct {
    Shown *shown; /* [style] */
    size_t count, capacity;
    bool from_1904; /* days count from 1904-01-01, as on old Macs */
} Styles;

bool styles_read(Styles *styles, Package *package, const char *part, Error *error);

typedef struct {
    char text[48];
} NumberText;

/* As 1234.5678, 5.2% or 2020-05-01. Digits that the style hides are kept. */
NumberText styles_show(const Styles *styles, size_t style, double value);

#endif
