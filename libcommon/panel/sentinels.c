#include "panel/sentinels.h"

#include "base/memory.h"
#include "panel/notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Chance does not put so long a run of nines so often in one series. */
enum { LONG_RUN = 9999, OFTEN = 3 };

enum { MOST_NOTES = 4 };

void sentinels_clear_words(Table *table, const Names *declared)
{
    for (int k = 0; k < declared->count; k++) {
        if (number_is_present(declared->items[k]))
            continue;
        for (size_t cell = 0; cell < table_size(table); cell++)
            if (strcmp(table->cells[cell], declared->items[k]) == 0)
                table->cells[cell] = "";
    }
}

void sentinels_clear_numbers(Sheet *sheet, const Names *declared)
{
    for (int k = 0; k < declared->count; k++) {
        double sentinel;
        number_parse(declared->items[k], DECIMAL_AUTO, &sentinel);
        for (int cell = 0; cell < sheet->n_rows * sheet->n_series; cell++)
            if (sheet->value[cell] == sentinel)
                sheet->value[cell] = NAN;
    }
}

/* 99 or more, with nines for all its digits. */
static bool is_nines(double value)
{
    const double size = fabs(value);
    if (!(size >= 99) || fmod(floor(size), 100) != 99)
        return false;
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.15g", size);
    return !digits[strspn(digits, "9.")];
}

/* It is frequent, or lies further from the series' other values than they spread. */
static bool is_out_of_place(const Sheet *sheet, int series, double suspect, int *count)
{
    double low = INFINITY, high = -INFINITY;
    *count = 0;
    for (int row = 0; row < sheet->n_rows; row++) {
        const double value = sheet_value(sheet, row, series);
        *count += value == suspect;
        if (!is_nines(value)) {
            low = fmin(low, value);
            high = fmax(high, value);
        }
    }
    return (*count >= OFTEN && fabs(suspect) >= LONG_RUN) ||
           (*count > 0 && high > low && fmax(low - suspect, suspect - high) > high - low);
}

/* Whether there was anything to say. */
static bool note_suspect(const Sheet *sheet, double suspect, Names *notes)
{
    Names items = {0};
    for (int i = 0, count; i < sheet->n_series; i++)
        if (is_out_of_place(sheet, i, suspect, &count))
            notes_add(&items, "%d in %s", count, sheet->series.items[i]);
    const bool any = items.count > 0;
    char *text = memory_format("%s: %.15g is taken as data, but looks like a mark for no value",
                               sheet->name, suspect);
    char *cure = memory_format("if it is, give --missing %.15g", suspect);
    notes_list(notes, text, &items, cure);
    free(text);
    free(cure);
    return any;
}

void sentinels_note_likely(const Sheet *sheet, Names *notes)
{
    double seen[256]; /* 15 digits allow 210 such numbers */
    size_t n_seen = 0;
    for (int cell = 0, n_notes = 0; cell < sheet->n_rows * sheet->n_series; cell++) {
        const double value = sheet->value[cell];
        bool is_new = is_nines(value) && n_notes < MOST_NOTES && n_seen < COUNT_OF(seen);
        for (size_t k = 0; is_new && k < n_seen; k++)
            is_new = seen[k] != value;
        if (is_new) {
            seen[n_seen++] = value;
            n_notes += note_suspect(sheet, value, notes);
        }
    }
}
