#include "panel/csv/sheet.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/date_fractions.h"
#include "panel/csv/date_parts.h"
#include "panel/csv/shapes.h"
#include "panel/csv/values.h"
#include "panel/csv/wide.h"
#include "panel/notes.h"

#include <csv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

Sheet *sheet_new(const char *name, int n_rows, int n_series)
{
    Sheet *sheet = NEW(Sheet, 1);
    *sheet = (Sheet){.name = memory_format("%s", name),
                     .n_rows = n_rows,
                     .n_series = n_series,
                     .day = NEW(int, n_rows),
                     .tcode = NEW(int, n_series),
                     .value = NEW(double, (size_t)n_rows *n_series),
                     .heading = NEW(Heading, n_series),
                     .date = NEW(Place, n_rows),
                     .place = NEW(Place, (size_t)n_rows * n_series)};
    return sheet;
}

void sheet_add_series(Sheet *sheet, const char *name, Labels labels, const Table *table)
{
    const char *description = table_at(table, labels.description);
    sheet->heading[sheet->series.count] =
        (Heading){labels.name, labels.code,
                  .description = *description ? memory_format("%s", description) : NULL};
    names_add(&sheet->series, name);
}

void sheet_add_notes(Sheet *sheet, const Names *notes)
{
    for (int k = 0; k < notes->count; k++)
        names_add(&sheet->notes, notes->items[k]);
}

void sheet_free(Sheet *sheet)
{
    if (!sheet)
        return;
    free(sheet->name);
    names_free(&sheet->series);
    free(sheet->day);
    free(sheet->heading_day);
    free(sheet->tcode);
    free(sheet->value);
    for (int i = 0; i < sheet->n_series; i++) {
        free(sheet->heading[i].description);
        free(sheet->heading[i].fault);
    }
    names_free(&sheet->notes);
    free(sheet->heading);
    free(sheet->date);
    free(sheet->place);
    free(sheet);
}

int sheet_last_row(const Sheet *sheet, int series)
{
    int row = sheet->n_rows - 1;
    while (row >= 0 && isnan(sheet_value(sheet, row, series)))
        row--;
    return row;
}

int sheet_last_filled_row(const Sheet *sheet)
{
    int k = sheet->n_rows * sheet->n_series - 1;
    while (k > 0 && isnan(sheet->value[k]))
        k--;
    return k / sheet->n_series;
}

/* A sheet that has all but its values and codes. */
static Sheet *lay_out(const Table *table, Error *error)
{
    static bool (*const shapes[])(Observations *, Error *) = {shape_calendar, shape_across,
                                                              shape_long};
    Observations all = {.table = table};
    bool ok = true;
    for (size_t k = 0; ok && all.count == 0 && k < COUNT_OF(shapes); k++)
        ok = shapes[k](&all, error);
    Sheet *sheet = NULL;
    if (ok)
        sheet = all.count > 0 ? observations_sheet(&all, error) : wide_sheet(table, error);
    observations_free(&all);
    return sheet;
}

/* Where the dates as a whole have overruled what the first seems to say. */
static void note_dates(Sheet *sheet, const Table *table)
{
    const char *cell = table_at(table, sheet->date[0]);
    const int day = sheet->day[0];
    Date date;
    if (!date_parse(cell, MONTH_FIRST, &date))
        return;
    if (date.minutes > 0 && calendar_day(date.year, date.month, date.day + 1) == day)
        notes_add(&sheet->notes,
                  "%s: times such as %.40s are taken for local midnight, on %s; if they are not, "
                  "write the dates without times",
                  table->name, cell, calendar_day_text(day).text);
    else if (*date.form == 'S' && strtol(cell, NULL, 10) / 10 == calendar_month_of(day) / 12)
        notes_add(&sheet->notes,
                  "%s: dates such as %.40s are taken for a year and its quarter; if they are a "
                  "spreadsheet's days, write them as YYYY-MM-DD",
                  table->name, cell);
}

Sheet *sheet_from_table(const Table *table, Decimal decimal, Error *error)
{
    Table joined;
    if (date_parts_join(&joined, table) || date_fractions_rewrite(&joined, table))
        table = &joined;
    Sheet *sheet = lay_out(table, error);
    if (sheet)
        note_dates(sheet, table);
    if (sheet && !values_read(sheet, table, decimal, error)) {
        sheet_free(sheet);
        sheet = NULL;
    }
    table_free(&joined);
    return sheet;
}

static void print_row(const Sheet *sheet, int t, FILE *stream)
{
    const int month = calendar_month_of(sheet->day[t]);
    const int day = sheet->day[t] - calendar_first_day(month) + 1;
    (void)fprintf(stream, "%d/%d/%d", month % 12 + 1, day, month / 12);
    for (int i = 0; i < sheet->n_series; i++) {
        const double value = sheet_value(sheet, t, i);
        (void)fputc(',', stream);
        if (!isnan(value))
            (void)fprintf(stream, "%.15g", value);
    }
    (void)fputc('\n', stream);
}

void sheet_print(const Sheet *sheet, FILE *stream)
{
    (void)fputs("sasdate", stream);
    for (int i = 0; i < sheet->n_series; i++) {
        const char *name = sheet->series.items[i];
        (void)fputc(',', stream);
        if (strpbrk(name, ",\"\n"))
            csv_fwrite(stream, name, strlen(name));
        else
            (void)fputs(name, stream);
    }
    (void)fprintf(stream, "\n%s", sheet->simulated ? SHEET_SIMULATED_LABEL : "Transform:");
    for (int i = 0; i < sheet->n_series; i++)
        (void)fprintf(stream, ",%d", sheet->tcode[i]);
    (void)fputc('\n', stream);
    for (int t = 0; t < sheet->n_rows; t++)
        print_row(sheet, t, stream);
}
