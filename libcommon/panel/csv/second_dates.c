#include "panel/csv/second_dates.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"

#include <stdlib.h>

enum { MOST_TRIED = 8 };

/* [row] the months, to be freed; NULL unless all are dates, and they vary. */
static int *read_months(const Table *table, int column, const int *rows, int count)
{
    Place *places = NEW(Place, count);
    for (int k = 0; k < count; k++)
        places[k] = k > 0 && !*table_cell(table, rows[k], column)
                        ? places[k - 1]
                        : table_place(table, rows[k], column);
    Error unused;
    int *months = NEW(int, count);
    const bool ok = dates_read_unordered(table, places, count, months, &unused);
    free(places);
    bool varies = false;
    for (int k = 0; ok && k < count; k++) {
        months[k] = calendar_month_of(months[k]);
        varies = varies || months[k] != months[0];
    }
    if (varies)
        return months;
    free(months);
    return NULL;
}

static Relation relate(const int *first, const int *second, int count)
{
    int months = 3, votes[DATES_UNRELATED] = {0};
    for (int k = 0; k < count; k++)
        if ((first[k] - first[0]) % 3 != 0)
            months = 1;
    for (int k = 0; k < count; k++) {
        const int lag = second[k] / months - first[k] / months;
        votes[lag < 0 ? DATES_BEFORE : lag > 0 ? DATES_AFTER : DATES_WITHIN]++;
    }
    Relation relation = 0;
    while (relation < DATES_UNRELATED && 2 * votes[relation] <= count)
        relation++;
    return relation;
}

SecondDates second_dates_find(const Table *table, int column, const int *rows, int count)
{
    SecondDates found = {-1, DATES_UNRELATED};
    int *first = read_months(table, column, rows, count), tried = 0;
    for (int other = 0; first && other < table->n_columns && tried < MOST_TRIED; other++) {
        if (other == column || !date_is_written(table_cell(table, rows[0], other)))
            continue;
        tried++;
        int *second = read_months(table, other, rows, count);
        if (second)
            found = (SecondDates){other, relate(first, second, count)};
        free(second);
        if (found.relation != DATES_UNRELATED)
            break;
    }
    free(first);
    return found;
}
