#include "panel/csv/date_fractions.h"

#include "base/memory.h"
#include "panel/csv/date.h"
#include "panel/csv/layout.h"
#include "panel/csv/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LEFT_COLUMNS = 3, FEWEST_STEPS = 3, DATE_SIZE = 16 };

/* February is 2015.2, 2015.02 or 2015.083. A spreadsheet makes the second kind's October 2015.1. */
typedef enum { AS_COUNT, AS_HUNDREDTHS, AS_SHARE, MEANINGS } Meaning;

/* The digits after the year's point, which may be none; NULL for any other cell. */
static const char *fraction_of(const char *cell)
{
    if ((*cell != '1' && *cell != '2') || strspn(cell, DIGITS) != 4)
        return NULL;
    const char *digits = cell + 4 + (cell[4] == '.' || cell[4] == ',');
    return digits[strspn(digits, DIGITS)] ? NULL : digits;
}

/* From 1; 0 if the digits cannot have that meaning. A share may be rounded down to hundredths. */
static int month_meant(const char *digits, Meaning meaning)
{
    const double count = strtod(digits, NULL), share = count / pow(10, (double)strlen(digits));
    const double month = meaning == AS_COUNT        ? count
                         : meaning == AS_HUNDREDTHS ? 100 * share
                                                    : 1 + floor(12 * share + 0.1);
    return month > 0.5 && month < 12.5 && fabs(month - round(month)) < 1e-6 ? (int)lround(month)
                                                                            : 0;
}

/* How many steps are of a month or a quarter; 0 unless most are, and the meaning suits each cell.
 */
static int count_even_steps(const Table *table, int column, Meaning meaning)
{
    int even = 0, uneven = 0, before = -1;
    bool has_fraction = false;
    for (int row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, row, column), *digits = fraction_of(cell);
        if (!digits && number_is_present(cell) && before >= 0)
            return 0;
        if (!digits)
            continue;
        if (!month_meant(digits, meaning))
            return 0;
        const int month = 12 * (int)strtol(cell, NULL, 10) + month_meant(digits, meaning);
        const int step = before < 0 ? 0 : abs(month - before);
        even += step == 1 || step == 3;
        uneven += step == 2 || step > 3;
        has_fraction = has_fraction || !date_is_year(cell);
        before = month;
    }
    return has_fraction && even >= FEWEST_STEPS && even > 2 * uneven ? even : 0;
}

static void rewrite(Table *table, int column, Meaning meaning)
{
    for (int row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, row, column), *digits = fraction_of(cell);
        if (!digits)
            continue;
        char *date = table->pool + (size_t)row * DATE_SIZE;
        (void)snprintf(date, DATE_SIZE, "%.4s-%02d", cell, month_meant(digits, meaning));
        table->cells[table->rows[row].first_cell + (size_t)column] = date;
    }
}

bool date_fractions_rewrite(Table *rewritten, const Table *table)
{
    *rewritten = (Table){0};
    for (int column = 0; column < LEFT_COLUMNS; column++) {
        Meaning best = AS_COUNT;
        int most = 0;
        for (Meaning meaning = 0; meaning < MEANINGS; meaning++) {
            const int steps = count_even_steps(table, column, meaning);
            best = steps > most ? meaning : best;
            most = steps > most ? steps : most;
        }
        if (most == 0 || layout_has_dates_for(table, column))
            continue;
        *rewritten = table_copy(table, (size_t)table->n_rows * DATE_SIZE);
        rewrite(rewritten, column, best);
        return true;
    }
    return false;
}
