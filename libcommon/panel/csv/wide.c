#include "panel/csv/wide.h"

#include "base/memory.h"
#include "panel/csv/dates.h"
#include "panel/csv/layout.h"
#include "panel/csv/observations.h"
#include "panel/notes.h"
#include "panel/panel.h"
#include "panel/series.h"

#include <stdlib.h>
#include <string.h>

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

static Place place_in(const Table *table, int row, int column)
{
    return row < 0 ? (Place){0} : table_place(table, row, column);
}

static Labels labels_of(const Table *table, const Layout *layout, int i)
{
    const int column = layout->columns[i];
    return (Labels){place_in(table, layout->header_row, column),
                    place_in(table, layout->code_row, column),
                    place_in(table, layout->description_row, column)};
}

/* Whether some row above the data, as of descriptions, has other words for the two columns. */
static bool are_told_apart(const Table *table, const Layout *layout, int first, int second)
{
    for (int row = 0; row < layout->rows[0]; row++) {
        const char *a = table_cell(table, row, first), *b = table_cell(table, row, second);
        if (*a && *b && !number_is_present(a) && !series_names_match(a, b))
            return true;
    }
    return false;
}

/* A repeated name gets its column's number, if the file shows that the series are not the same. */
static void add_series(Sheet *sheet, const Table *table, const Layout *layout)
{
    Numbering names = {0};
    Names renamed = {0};
    int *first_column = NEW(int, sheet->n_series);
    for (int i = 0; i < sheet->n_series; i++) {
        const Labels labels = labels_of(table, layout, i);
        const char *name = table_at(table, labels.name);
        const int column = layout->columns[i], known = names.count;
        const int number = numbering_of(&names, memory_format("%s", name));
        if (number == known) {
            first_column[number] = column;
        } else if (are_told_apart(table, layout, first_column[number], column)) {
            notes_add(&renamed, "%s.%d", name, column + 1);
            name = renamed.items[renamed.count - 1];
        }
        sheet_add_series(sheet, name, labels, table);
    }
    notes_list(&sheet->notes, "names that repeat in the header are given their column's number",
               &renamed, "rename them, or --drop any that is a copy");
    numbering_free(&names);
    free(first_column);
}

static bool read_names(Sheet *sheet, const Table *table, const Layout *layout, Error *error)
{
    add_series(sheet, table, layout);
    int first, second;
    const bool repeated = series_find_duplicate(&sheet->series, &first, &second) ||
                          find_renamed_duplicate(&sheet->series, &first, &second);
    return !repeated || FAIL_AT(table, layout->header_row, layout->columns[second], error,
                                "series %s repeats column %d; remove or rename one",
                                table_cell(table, layout->header_row, layout->columns[second]),
                                layout->columns[first] + 1);
}

/* If all are dates, they may be those of releases. */
static bool read_dated_headings(Sheet *sheet, const Table *table, Error *error)
{
    for (int i = 0; i < sheet->n_series; i++)
        if (!date_is_written(sheet->series.items[i]))
            return true;
    Place *places = NEW(Place, sheet->n_series);
    for (int i = 0; i < sheet->n_series; i++)
        places[i] = sheet->heading[i].name;
    sheet->heading_day = NEW(int, sheet->n_series);
    const bool ok = dates_read_vintages(table, places, sheet->n_series, sheet->heading_day, error);
    free(places);
    return ok;
}

/* With dates both down and across, most values are of periods before their release. */
static bool check_releases_run_across(const Sheet *sheet, const Table *table, Error *error)
{
    int lead_of_future = 0;
    for (int k = 0; sheet->heading_day && k < sheet->n_rows * sheet->n_series; k++)
        if (!number_is_missing(table_at(table, sheet->place[k])))
            lead_of_future +=
                sheet->day[k / sheet->n_series] > sheet->heading_day[k % sheet->n_series] ? 1 : -1;
    return lead_of_future <= 0 || sheet->n_series == 1 ||
           FAIL(error,
                "%s: seems to have a row for each release and a column for each period; transpose "
                "it",
                table->name);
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
    for (int t = 0; t < sheet->n_rows; t++) {
        sheet->date[t] = table_place(table, layout->rows[t], layout->date_column);
        for (int i = 0; i < sheet->n_series; i++)
            sheet->place[t * sheet->n_series + i] =
                table_place(table, layout->rows[t], layout->columns[i]);
    }
    return true;
}

/* Britain's statistical office lists the years, then the quarters, then the months. */
static bool mixes_grains(const Table *table, const Layout *layout)
{
    int rows[GRAIN_FINE + 1] = {0};
    for (int t = 0; t < layout->n_rows; t++)
        rows[date_grain(table_cell(table, layout->rows[t], layout->date_column))]++;
    return (rows[GRAIN_YEAR] > 1) + (rows[GRAIN_QUARTER] > 1) + (rows[GRAIN_FINE] > 1) > 1;
}

static Sheet *sort_grains(const Table *table, const Layout *layout, Error *error)
{
    Place *dates = NEW(Place, layout->n_rows);
    int *days = NEW(int, layout->n_rows);
    for (int t = 0; t < layout->n_rows; t++)
        dates[t] = table_place(table, layout->rows[t], layout->date_column);
    const bool ok = dates_read_unordered(table, dates, layout->n_rows, days, error);
    Observations all = {.table = table};
    for (int i = 0; ok && i < layout->n_columns; i++) {
        const Labels labels = labels_of(table, layout, i);
        const int series = observations_series(&all, table_at(table, labels.name), labels);
        for (int t = 0; t < layout->n_rows; t++)
            observations_add(
                &all,
                (Observation){series, days[t], date_grain(table_at(table, dates[t])), dates[t],
                              table_place(table, layout->rows[t], layout->columns[i])});
    }
    Sheet *sheet = ok ? observations_sheet(&all, error) : NULL;
    observations_free(&all);
    free(dates);
    free(days);
    return sheet;
}

static Sheet *lay_out(const Table *table, Layout *layout, Error *error)
{
    if (!panel_check_size(layout->n_rows, layout->n_columns, error)) {
        error_prefix(error, "%s", table->name);
        return NULL;
    }
    if (mixes_grains(table, layout))
        return sort_grains(table, layout, error);
    Sheet *sheet = sheet_new(table->name, layout->n_rows, layout->n_columns);
    sheet->simulated =
        layout->code_row >= 0 &&
        strcasestr(table_cell(table, layout->code_row, layout->date_column), "simulated");
    if (read_names(sheet, table, layout, error) && read_dated_headings(sheet, table, error) &&
        read_dates(sheet, table, layout, error) && check_releases_run_across(sheet, table, error))
        return sheet;
    sheet_free(sheet);
    return NULL;
}

Sheet *wide_sheet(const Table *table, Error *error)
{
    Layout layout;
    Sheet *sheet = layout_find(&layout, table, error) ? lay_out(table, &layout, error) : NULL;
    if (sheet)
        sheet_add_notes(sheet, &layout.notes);
    layout_free(&layout);
    return sheet;
}
