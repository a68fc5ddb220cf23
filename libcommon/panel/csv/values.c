#include "panel/csv/values.h"

#include "base/memory.h"
#include "panel/tcode.h"

#include <math.h>
#include <string.h>

bool values_read_code(const Table *table, Place place, int *code, Error *error)
{
    const char *cell = table_at(table, place);
    double value;
    number_parse(cell, DECIMAL_POINT, &value);
    if (!tcode_is_valid(value))
        number_parse(cell, DECIMAL_COMMA, &value);
    *code = tcode_is_valid(value) ? (int)value : 0;
    return *code || number_is_missing(cell) ||
           FAIL_AT(table, place.row, place.column, error,
                   "\"%.40s\" is not a transformation code; use 1 to 7", cell);
}

/* Without a per cent sign, or Eurostat's flags as in "102.3 p" and ": c". */
static bool parse(const Sheet *sheet, const char *cell, Decimal decimal, double *value)
{
    const char *space = sheet->has_flags ? strrchr(cell, ' ') : NULL;
    if (space && !strpbrk(space, DIGITS))
        return number_parse_start(cell, (size_t)(space - cell), decimal, value);
    if (number_is_percentage(cell))
        return number_parse_start(cell, strlen(cell) - 1, decimal, value);
    return number_parse(cell, decimal, value);
}

/* Cells that only one mark can read vote for it. A cell like 1,234 can be read either way. */
static bool detect_decimal(const Sheet *sheet, const Table *table, Decimal *decimal, Error *error)
{
    int lead_of_point = 0;
    const Place *doubtful = NULL;
    for (int k = 0; k < sheet->n_rows * sheet->n_series; k++) {
        const char *cell = table_at(table, sheet->place[k]);
        if (table_is_number(table, sheet->place[k]))
            continue;
        double with_point, with_comma;
        const bool point = parse(sheet, cell, DECIMAL_POINT, &with_point);
        const bool comma = parse(sheet, cell, DECIMAL_COMMA, &with_comma);
        lead_of_point += point - comma;
        if (!doubtful && islessgreater(with_point, with_comma))
            doubtful = &sheet->place[k];
    }
    *decimal = lead_of_point < 0 ? DECIMAL_COMMA : DECIMAL_POINT;
    if (lead_of_point != 0 || !doubtful || table->delimiter == ',')
        return true;
    return FAIL_AT(
        table, doubtful->row, doubtful->column, error,
        "\"%s\" may have a decimal mark or a thousands mark; give --decimal point or comma",
        table_at(table, *doubtful));
}

static bool read_series(Sheet *sheet, int i, const Table *table, Decimal decimal, Error *error)
{
    bool ok = true;
    for (int k = i; k < sheet->n_rows * sheet->n_series; k += sheet->n_series) {
        const Place place = sheet->place[k];
        const char *cell = table_at(table, place);
        const Decimal mark = table_is_number(table, place) ? DECIMAL_POINT : decimal;
        if (!parse(sheet, cell, mark, &sheet->value[k]) && ok)
            ok =
                FAIL_AT(table, place.row, place.column, error,
                        "%s has \"%.40s\"; write a number with a decimal %s, leave the cell "
                        "empty, or declare a mark for no value with --missing",
                        sheet->series.items[i], cell, decimal == DECIMAL_COMMA ? "comma" : "point");
        sheet->heading[i].marked += isnan(sheet->value[k]) && number_is_marked(cell);
    }
    return values_read_code(table, sheet->heading[i].code, &sheet->tcode[i], error) && ok;
}

/* Beside 5.2%, a spreadsheet shows the same number as 0.052. */
static bool check_percentages(const Sheet *sheet, int i, const Table *table, Error *error)
{
    const char *first = NULL;
    for (int k = i; k < sheet->n_rows * sheet->n_series; k += sheet->n_series) {
        const char *cell = table_at(table, sheet->place[k]);
        if (isnan(sheet->value[k]))
            continue;
        first = first ? first : cell;
        if (!strchr(cell, '%') != !strchr(first, '%'))
            return FAIL_AT(table, sheet->place[k].row, sheet->place[k].column, error,
                           "%s has both \"%s\" and \"%s\"; write all with a %% or none",
                           sheet->series.items[i], first, cell);
    }
    return true;
}

bool values_read(Sheet *sheet, const Table *table, Decimal decimal, Error *error)
{
    if (decimal == DECIMAL_AUTO && !detect_decimal(sheet, table, &decimal, error))
        return false;
    for (int i = 0; i < sheet->n_series; i++) {
        Error fault;
        if (!read_series(sheet, i, table, decimal, &fault) ||
            !check_percentages(sheet, i, table, &fault))
            sheet->heading[i].fault = memory_format("%s", fault.message);
    }
    return true;
}
