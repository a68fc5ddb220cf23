#include "panel/sentinels.h"

#include "base/memory.h"
#include "panel/notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Chance does not put so long a run of nines so often in one series. */
enum { LONG_RUN = 9999, OFTEN = 3 };

enum { MOST_NOTES = 4, MOST_RUNS = 256 }; /* 15 digits allow 210 runs of nines */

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
    if (!(size >= 99 && size < 1e15) || (long long)size % 100 != 99)
        return false;
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.15g", size);
    return !digits[strspn(digits, "9.")];
}

typedef struct {
    double items[MOST_RUNS];
    int count;
} Runs;

/* The different runs of nines in the series first .. end - 1. */
static Runs list_runs(const Sheet *sheet, int first, int end)
{
    Runs runs = {.count = 0};
    for (int row = 0; row < sheet->n_rows; row++)
        for (int i = first; i < end; i++) {
            const double value = sheet_value(sheet, row, i);
            bool is_new = is_nines(value) && runs.count < MOST_RUNS;
            for (int k = 0; is_new && k < runs.count; k++)
                is_new = runs.items[k] != value;
            if (is_new)
                runs.items[runs.count++] = value;
        }
    return runs;
}

/* Its cells in the series, if it is frequent, or further from the rest than they spread. */
static int count_out_of_place(const Sheet *sheet, int series, double suspect)
{
    double low = INFINITY, high = -INFINITY;
    int count = 0;
    for (int row = 0; row < sheet->n_rows; row++) {
        const double value = sheet_value(sheet, row, series);
        count += value == suspect;
        if (!is_nines(value)) {
            low = fmin(low, value);
            high = fmax(high, value);
        }
    }
    const bool is_frequent = count >= OFTEN && fabs(suspect) >= LONG_RUN;
    const bool is_far = high > low && fmax(low - suspect, suspect - high) > high - low;
    return is_frequent || is_far ? count : 0;
}

int sentinels_count_likely(const Sheet *sheet, int series)
{
    const Runs runs = list_runs(sheet, series, series + 1);
    int count = 0;
    for (int k = 0; k < runs.count; k++)
        count += count_out_of_place(sheet, series, runs.items[k]);
    return count;
}

/* Whether there was anything to say. */
static bool note_suspect(const Sheet *sheet, double suspect, Names *notes)
{
    Names items = {0};
    for (int i = 0; i < sheet->n_series; i++) {
        const int count = count_out_of_place(sheet, i, suspect);
        if (count)
            notes_add(&items, "%d in %s", count, sheet->series.items[i]);
    }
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
    const Runs runs = list_runs(sheet, 0, sheet->n_series);
    for (int k = 0, n_notes = 0; k < runs.count && n_notes < MOST_NOTES; k++)
        n_notes += note_suspect(sheet, runs.items[k], notes);
}
