/* Numbers such as 99999, and words, that a file has in place of missing values. */
#ifndef RAGGED_PANEL_SENTINELS_H
#define RAGGED_PANEL_SENTINELS_H

#include "panel/csv/sheet.h"

/* Words go before the table's shape is judged, which they would mislead. */
void sentinels_clear_words(Table *table, const Names *declared);

/* Numbers go after, so that dates and codes are spared and every spelling is found. */
void sentinels_clear_numbers(Sheet *sheet, const Names *declared);

/* Adds a note for each run of nines, as 99999 or -99.9, that is out of place in some series. */
void sentinels_note_likely(const Sheet *sheet, Names *notes);

/* How many cells of the series hold such a run. */
int sentinels_count_likely(const Sheet *sheet, int series);

#endif
