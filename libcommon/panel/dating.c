#include "panel/dating.h"

#include "panel/calendar.h"
#include "panel/frequency.h"
#include "panel/vintage_name.h"

/* The last month of the last period that has a value, and how many months that period has. */
static int last_month(const Sheet *sheet, int *months)
{
    const int month = calendar_month_of(sheet->day[sheet_last_filled_row(sheet)]);
    *months = frequency_of_rows(sheet) == QUARTERLY ? MONTHLY / QUARTERLY : 1;
    return month - month % *months + *months - 1;
}

int dating_by_data(const Sheet *sheet)
{
    int months;
    return last_month(sheet, &months) + 1;
}

Vintage dating_by_name(const Sheet *sheet)
{
    int months;
    const int last = last_month(sheet, &months);
    const Vintage named = vintage_name_parse(sheet->name).vintage;
    return named.month > last - months ? named : (Vintage){0};
}

Vintage dating_vintage(const Sheet *sheet)
{
    const Vintage named = dating_by_name(sheet);
    return named.month ? named : vintage_of_month(dating_by_data(sheet));
}
