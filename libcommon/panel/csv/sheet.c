#include "panel/csv/sheet.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/layout.h"
#include "panel/panel.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <csv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

Sheet *sheet_new(const char *name, int n_rows, int n_series)
{
    Sheet *sheet = NEW(Sheet, 1);
    *sheet = (Sheet){.name = name,
                     .n_rows = n_rows,
                     .n_series = n_series,
                     .day = NEW(int, n_rows),
                     .tcode = NEW(int, n_series),
                     .value = NEW(double, (size_t)n_rows *n_series),
                     .line = NEW(int, n_rows),
                     .column = NEW(int, n_series)};
    return sheet;
}

void sheet_free(Sheet *sheet)
{
    if (!sheet)
        return;
    names_free(&sheet->series);
    free(sheet->day);
    free(sheet->tcode);
    free(sheet->value);
    free(sheet->line);
    free(sheet->column);
    free(sheet);
}

/* R and pandas make a repeated name unique by appending ".1". */
static bool find_renamed_duplicate(const Names *series, int *first, int *second)
{
    for (int i = 0; i < series->count; i++) {
        const char *name = series->items[i], *dot = strrchr(name, '.');
        if (!dot || strcmp(dot, ".1") != 0)
            continue;
        char *stem = memory_format("%.*s", (int)(dot - name), name);
        *first = names_find(series, stem);
        *second = i;
        free(stem);
        if (*first >= 0)
            return true;
    }
    return false;
}

static bool read_names(Sheet *sheet, const Table *table, const Layout *layout, Error *error)
{
    for (int i = 0; i < sheet->n_series; i++) {
        names_add(&sheet->series, table_cell(table, layout->header_row, layout->columns[i]));
        sheet->column[i] = layout->columns[i] + 1;
    }
    int first, second;
    const bool repeated = series_find_duplicate(&sheet->series, &first, &second) ||
                          find_renamed_duplicate(&sheet->series, &first, &second);
    return !repeated || FAIL_AT(table, layout->header_row, layout->columns[second], error,
                                "series %s repeats column %d; remove or rename one",
                                table_cell(table, layout->header_row, layout->columns[second]),
                                sheet->column[first]);
}

bool sheet_read_code(const Table *table, int row, int column, int *code, Error *error)
{
    const char *cell = table_cell(table, row, column);
    double value;
    number_parse(cell, DECIMAL_POINT, &value);
    if (!tcode_is_valid(value))
        number_parse(cell, DECIMAL_COMMA, &value);
    *code = tcode_is_valid(value) ? (int)value : 0;
    return *code || number_is_missing(cell) ||
           FAIL_AT(table, row, column, error, "\"%.40s\" is not a transformation code; use 1 to 7",
                   cell);
}

static bool read_codes(Sheet *sheet, const Table *table, const Layout *layout, Error *error)
{
    if (layout->code_row < 0)
        return true;
    sheet->simulated =
        strcasestr(table_cell(table, layout->code_row, layout->date_column), "simulated") != NULL;
    for (int i = 0; i < sheet->n_series; i++)
        if (!sheet_read_code(table, layout->code_row, layout->columns[i], &sheet->tcode[i], error))
            return false;
    return true;
}

static void reverse(int *values, int count)
{
    for (int i = 0, j = count - 1; i < j; i++, j--) {
        const int value = values[i];
        values[i] = values[j];
        values[j] = value;
    }
}

/* Turns the layout's rows round too, if most steps go back in time. */
static bool read_dates(Sheet *sheet, const Table *table, Layout *layout, Error *error)
{
    if (!dates_read(table, layout->date_column, layout->rows, sheet->n_rows, sheet->day, error))
        return false;
    int trend = 0;
    for (int t = 1; t < sheet->n_rows; t++)
        trend += (sheet->day[t] > sheet->day[t - 1]) - (sheet->day[t] < sheet->day[t - 1]);
    if (trend < 0) {
        reverse(sheet->day, sheet->n_rows);
        reverse(layout->rows, sheet->n_rows);
    }
    for (int t = 0; t < sheet->n_rows; t++)
        sheet->line[t] = table->rows[layout->rows[t]].line;
    sheet->date_column = layout->date_column + 1;
    return true;
}

/* Cells that only one mark can read vote for it. A cell like 1,234 can be read either way. */
static bool detect_decimal(const Table *table, const Layout *layout, Decimal *decimal, Error *error)
{
    int lead_of_point = 0, doubtful_row = -1, doubtful_column = -1;
    for (int t = 0; t < layout->n_rows; t++)
        for (int i = 0; i < layout->n_columns; i++) {
            const char *cell = table_cell(table, layout->rows[t], layout->columns[i]);
            double with_point, with_comma;
            const bool point = number_parse(cell, DECIMAL_POINT, &with_point);
            const bool comma = number_parse(cell, DECIMAL_COMMA, &with_comma);
            lead_of_point += point - comma;
            if (doubtful_row < 0 && islessgreater(with_point, with_comma)) {
                doubtful_row = layout->rows[t];
                doubtful_column = layout->columns[i];
            }
        }
    *decimal = lead_of_point < 0 ? DECIMAL_COMMA : DECIMAL_POINT;
    if (lead_of_point != 0 || doubtful_row < 0 || table->delimiter == ',')
        return true;
    return FAIL_AT(
        table, doubtful_row, doubtful_column, error,
        "\"%s\" may have a decimal mark or a thousands mark; give --decimal point or comma",
        table_cell(table, doubtful_row, doubtful_column));
}

static bool read_values(Sheet *sheet, const Table *table, const Layout *layout, Decimal decimal,
                        Error *error)
{
    if (decimal == DECIMAL_AUTO && !detect_decimal(table, layout, &decimal, error))
        return false;
    for (int t = 0; t < sheet->n_rows; t++)
        for (int i = 0; i < sheet->n_series; i++) {
            const char *cell = table_cell(table, layout->rows[t], layout->columns[i]);
            if (!number_parse(cell, decimal, &sheet->value[t * sheet->n_series + i]))
                return FAIL_AT(table, layout->rows[t], layout->columns[i], error,
                               "%s has \"%.40s\"; write a number with a decimal %s, or leave the "
                               "cell empty",
                               sheet->series.items[i], cell,
                               decimal == DECIMAL_COMMA ? "comma" : "point");
        }
    return true;
}

static Sheet *read_sheet(const Table *table, Layout *layout, Decimal decimal, Error *error)
{
    if (!panel_check_size(layout->n_rows, layout->n_columns, error)) {
        error_prefix(error, "%s", table->name);
        return NULL;
    }
    Sheet *sheet = sheet_new(table->name, layout->n_rows, layout->n_columns);
    if (read_names(sheet, table, layout, error) && read_codes(sheet, table, layout, error) &&
        read_dates(sheet, table, layout, error) &&
        read_values(sheet, table, layout, decimal, error))
        return sheet;
    sheet_free(sheet);
    return NULL;
}

Sheet *sheet_from_table(const Table *table, Decimal decimal, Error *error)
{
    Layout layout;
    Sheet *sheet =
        layout_find(&layout, table, error) ? read_sheet(table, &layout, decimal, error) : NULL;
    layout_free(&layout);
    return sheet;
}

static void print_row(const Sheet *sheet, int t, FILE *stream)
{
    const int month = calendar_month_of(sheet->day[t]);
    const int day = sheet->day[t] - calendar_first_day(month) + 1;
    (void)fprintf(stream, "%d/%d/%d", month % 12 + 1, day, month / 12);
    for (int i = 0; i < sheet->n_series; i++) {
        const double value = sheet->value[t * sheet->n_series + i];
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
