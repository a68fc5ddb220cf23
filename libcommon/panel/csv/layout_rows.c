/* Which row is the header, and which hold codes, descriptions and data. */
#include "panel/csv/layout_steps.h"

#include "base/memory.h"
#include "panel/csv/dates.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/notes.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <math.h>

/* What a row holds beside its cell in the date column. */
typedef struct {
    const char *label;
    int numbers, words, codes, fractions;
} RowCounts;

static RowCounts count_cells(const Layout *layout, const Table *table, int row)
{
    RowCounts counts = {.label = table_cell(table, row, layout->date_column)};
    for (int column = 0; column < table->rows[row].n_cells; column++) {
        double value;
        if (column == layout->date_column)
            continue;
        const char *cell = table_cell(table, row, column);
        if (!number_parse_start(cell, strlen(cell) - number_is_percentage(cell), DECIMAL_AUTO,
                                &value))
            counts.words++;
        else if (!isnan(value))
            counts.numbers++;
        counts.fractions += value > floor(value);
        counts.codes += tcode_is_valid(value);
    }
    return counts;
}

static bool is_code_label(const char *label)
{
    return starts_with(label, "transform") || starts_with(label, "tcode") ||
           strcasecmp(label, "code") == 0 || strcasecmp(label, "codes") == 0;
}

static int most_numbers_in_a_row(const Layout *layout, const Table *table)
{
    int most = 0;
    for (int row = table->n_rows - 1; row >= 0; row -= table->n_rows / ROWS_SAMPLED + 1) {
        const RowCounts counts = count_cells(layout, table, row);
        if (date_is_begun(counts.label) && counts.numbers > most)
            most = counts.numbers;
    }
    return most;
}

/*
 * How plainly a row is the header: 0 unless its label is the like of "date" or "Series ID" and it
 * has a name for each series. Names without spaces count most, as they are identifiers.
 */
static int header_score(const Layout *layout, const Table *table, int row, int n_series)
{
    const RowCounts counts = count_cells(layout, table, row);
    const bool dated = heading_is(counts.label, HEADING_DATE);
    const int names = counts.words + (dated ? 0 : counts.numbers);
    if (names == 0 || names < n_series || !(dated || heading_is(counts.label, HEADING_IDENTIFIER)))
        return 0;
    bool spaced = false;
    for (int column = layout->date_column + 1; column < table->rows[row].n_cells; column++) {
        const char *name = table_cell(table, row, column);
        if (dated && *name && strcmp(name, table_cell(table, row, column - 1)) == 0)
            return 0;
        spaced = spaced || strchr(name, ' ');
    }
    return 1 + dated + (spaced ? 0 : 2);
}

/* Above the first row of data: the row with the best score, or else with the most words. */
bool layout_find_header(Layout *layout, const Table *table, Error *error)
{
    const int n_series = most_numbers_in_a_row(layout, table);
    int most_words = 0, best_score = 0;
    for (int row = 0; row < table->n_rows; row++) {
        const RowCounts counts = count_cells(layout, table, row);
        if (counts.numbers > counts.words &&
            (date_is_begun(counts.label) || is_code_label(counts.label)))
            break;
        if (date_is_readable(counts.label))
            continue;
        const int score = header_score(layout, table, row, n_series);
        if (score > best_score || (best_score == 0 && counts.words > most_words)) {
            best_score = score;
            most_words = counts.words;
            layout->header_row = row;
        }
    }
    return most_words > 0 || best_score > 0 ||
           FAIL_AT(table, 0, 0, error, "no names come before the data; add a header row of series");
}

static bool is_in_header(const Layout *layout, const Table *table, const char *name)
{
    for (int column = 0; column < table->n_columns; column++)
        if (series_names_match(name, table_cell(table, layout->header_row, column)))
            return true;
    return false;
}

/* One FRED-QD vintage repeats its header with some older names. No name may have moved. */
static bool repeats_header(const Layout *layout, const Table *table, int row)
{
    int majority = 0;
    for (int column = layout->date_column; column < table->n_columns; column++) {
        const char *name = table_cell(table, row, column);
        if (series_names_match(name, table_cell(table, layout->header_row, column)))
            majority += *name != '\0';
        else if (column == layout->date_column || layout->n_rows > 0 ||
                 is_in_header(layout, table, name))
            return false;
        else
            majority--;
    }
    return majority > 0;
}

/* Whether most of the row's cells are the header's, in whatever order. */
static bool echoes_header(const Layout *layout, const Table *table, int row)
{
    int majority = 0;
    for (int column = 0; column < table->rows[row].n_cells; column++)
        if (*table_cell(table, row, column))
            majority += is_in_header(layout, table, table_cell(table, row, column)) ? 1 : -1;
    return majority > 0;
}

static int last_dated_row(const Layout *layout, const Table *table)
{
    int row = table->n_rows - 1;
    while (row > 0 && !date_is_readable(table_cell(table, row, layout->date_column)))
        row--;
    return row;
}

typedef enum { ROW_DATA, ROW_CODES, ROW_IDLE, ROW_DOUBTFUL } RowKind;

/* Whatever is not known to be idle counts as data, so that reading it reports what is wrong. */
static RowKind classify(const Layout *layout, const Table *table, int row, int n_names,
                        int last_dated)
{
    const char *label = table_cell(table, row, layout->date_column);
    if (date_is_begun(label))
        return ROW_DATA;
    if (strcasecmp(label, "factors") == 0 || repeats_header(layout, table, row))
        return ROW_IDLE;
    const RowCounts counts = count_cells(layout, table, row);
    /* R and pandas lose the code row's label when they parse the dates. */
    const bool lost_label =
        number_is_missing(label) && row == layout->header_row + 1 && counts.codes >= n_names;
    if (lost_label || (is_code_label(label) && counts.numbers > 0))
        return ROW_CODES;
    const bool numbered = layout->date_column > 0 && number_is_present(table_cell(table, row, 0)) &&
                          table->rows[row].n_cells >= table->rows[layout->header_row].n_cells;
    const bool is_note = counts.numbers == numbered && 2 * counts.words <= n_names;
    const bool is_outside = layout->n_rows == 0 || row > last_dated;
    if (is_note || (is_outside && counts.numbers == numbered && !echoes_header(layout, table, row)))
        return ROW_IDLE;
    /* Such as "Multiplier" or "Decimals". */
    const bool is_metadata = layout->n_rows == 0 && counts.numbers > 0 && counts.fractions == 0 &&
                             !number_is_missing(label);
    return is_metadata || (is_outside && heading_is(label, HEADING_SUMMARY)) ? ROW_DOUBTFUL
                                                                             : ROW_DATA;
}

bool layout_find_rows(Layout *layout, const Table *table, Error *error)
{
    const int n_names = count_cells(layout, table, layout->header_row).words;
    const int last_dated = last_dated_row(layout, table);
    layout->rows = NEW(int, table->n_rows);
    for (int row = layout->header_row + 1; row < table->n_rows; row++) {
        const RowKind kind = classify(layout, table, row, n_names, last_dated);
        if (kind == ROW_CODES && layout->code_row >= 0)
            return FAIL_AT(table, row, layout->date_column, error,
                           "a second row of codes, after line %d; remove one",
                           table->rows[layout->code_row].line);
        if (kind == ROW_CODES)
            layout->code_row = row;
        else if (kind == ROW_DATA)
            layout->rows[layout->n_rows++] = row;
        else if (kind == ROW_DOUBTFUL && layout->notes.count == 0)
            notes_add(&layout->notes,
                      "%s:%d: the row \"%.40s\" is passed over, as it has no date; if it "
                      "holds codes, label it Transform:",
                      table->name, table->rows[row].line,
                      table_cell(table, row, layout->date_column));
    }
    for (int row = 0; layout->n_rows > 0 && row < layout->rows[0]; row++)
        if (row != layout->header_row &&
            heading_is(table_cell(table, row, layout->date_column), HEADING_DESCRIPTION) &&
            count_cells(layout, table, row).words >= n_names / 2)
            layout->description_row = row;
    return layout->n_rows > 0 ||
           FAIL(error, "%s: has no rows of data; check the download", table->name);
}
