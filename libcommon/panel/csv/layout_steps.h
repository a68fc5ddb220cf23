/* The steps of layout_find, in its order. Each needs what those before it have set. */
#ifndef RAGGED_PANEL_CSV_LAYOUT_STEPS_H
#define RAGGED_PANEL_CSV_LAYOUT_STEPS_H

#include "panel/csv/layout.h"

#include <string.h>

/* A judgement of a whole table looks at about so many of its rows. */
enum { ROWS_SAMPLED = 64 };

static inline bool starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool layout_find_date_column(Layout *layout, const Table *table, Error *error);
bool layout_find_header(Layout *layout, const Table *table, Error *error);
bool layout_find_rows(Layout *layout, const Table *table, Error *error);
void layout_prefer_finer_dates(Layout *layout, const Table *table);
bool layout_find_columns(Layout *layout, const Table *table, Error *error);

#endif
