#include "panel/xlsx/worksheet.h"

#include "base/memory.h"
#include "base/note.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LAST_LINE = 1 << 20, LAST_COLUMN = 1 << 14 }; /* Excel's own limits */

/* A cell that is not empty. */
typedef struct {
    int line, column; /* from 1 */
    size_t text;      /* where it starts in the pool */
    bool is_number;
} Cell;

typedef enum { TYPE_NUMBER, TYPE_SHARED, TYPE_BOOLEAN, TYPE_TEXT } Type;

typedef struct {
    Workbook *book;
    Table *table; /* has its size so far */
    Characters pool;
    Cell *cells;
    size_t count, capacity;

    /* The cell being read. */
    int line, column;
    Type type;
    size_t style;
    bool has_formula;
    Characters value;
} Reader;

static bool start_row(Reader *reader, const Element *element, Error *error)
{
    const char *stated = element_attribute(element, "r");
    const long line = *stated ? strtol(stated, NULL, 10) : reader->line + 1;
    if (line < reader->line || line < 1 || line > LAST_LINE)
        return FAIL(error, DAMAGED("row %ld follows row %d"), line, reader->line);
    reader->line = (int)line;
    reader->column = 0;
    return true;
}

/* Inline strings, formulas' strings, errors and ISO dates are all text. */
static Type type_named(const char *name)
{
    if (!*name || strcmp(name, "n") == 0)
        return TYPE_NUMBER;
    if (strcmp(name, "s") == 0)
        return TYPE_SHARED;
    return strcmp(name, "b") == 0 ? TYPE_BOOLEAN : TYPE_TEXT;
}

/* A cell without an address, such as AB12, follows the one before. */
static bool start_cell(Reader *reader, const Element *element, Error *error)
{
    int column = 0;
    for (const char *c = element_attribute(element, "r");
         isalpha((unsigned char)*c) && column <= LAST_COLUMN; c++)
        column = 26 * column + toupper((unsigned char)*c) - 'A' + 1;
    reader->column = column ? column : reader->column + 1;
    reader->type = type_named(element_attribute(element, "t"));
    reader->style = strtoul(element_attribute(element, "s"), NULL, 10);
    reader->has_formula = false;
    reader->value.size = 0;
    return (reader->line > 0 && reader->column <= LAST_COLUMN) ||
           FAIL(error, DAMAGED("a cell lies outside the sheet"));
}

static bool on_start(void *context, const Element *element, Error *error)
{
    if (element_is(element, "row", "c"))
        return start_cell(context, element, error);
    return !element_is(element, "sheetData", "row") || start_row(context, element, error);
}

static bool keep(Reader *reader, const char *text, bool is_number, Error *error)
{
    const size_t start = reader->pool.size, size = strlen(text) + 1;
    if (!package_spend(&reader->book->package, size, error))
        return false;
    characters_add(&reader->pool, text, size);
    const char *trimmed = table_trim(reader->pool.bytes + start);
    if (!*trimmed)
        return true;
    if (reader->count == reader->capacity) {
        reader->capacity = 2 * reader->count + 256;
        reader->cells = memory_resize(reader->cells, reader->capacity, sizeof(Cell));
    }
    Table *table = reader->table;
    table->n_rows += reader->count == 0 || reader->cells[reader->count - 1].line != reader->line;
    table->n_columns = reader->column > table->n_columns ? reader->column : table->n_columns;
    reader->cells[reader->count++] =
        (Cell){reader->line, reader->column, (size_t)(trimmed - reader->pool.bytes), is_number};
    return table_check_size(table->n_rows, table->n_columns,
                            (size_t)table->n_rows * (size_t)table->n_columns, error);
}

/* Programs that write formulas but cannot work them out save no value, or else 0. */
static bool is_uncalculated(const Reader *reader, const char *value)
{
    return reader->has_formula && reader->type == TYPE_NUMBER &&
           (!*value || (reader->book->uncalculated && strcmp(value, "0") == 0));
}

static bool end_cell(Reader *reader, Error *error)
{
    const char *value = table_trim(characters_text(&reader->value));
    if (is_uncalculated(reader, value))
        return FAIL(error,
                    "row %d, column %d has a formula that was never worked out; open the workbook "
                    "in Excel or LibreOffice, recalculate it and save it",
                    reader->line, reader->column);
    if (!*value)
        return true;
    if (reader->type == TYPE_BOOLEAN)
        return keep(reader, strcmp(value, "0") == 0 ? "FALSE" : "TRUE", false, error);
    char *end;
    if (reader->type == TYPE_SHARED) {
        const char *text = workbook_string(reader->book, strtoul(value, &end, 10));
        return text && !*end ? keep(reader, text, false, error)
                             : FAIL(error, DAMAGED("it lacks the text of row %d, column %d"),
                                    reader->line, reader->column);
    }
    const double number = strtod(value, &end);
    if (reader->type == TYPE_TEXT || *end || !isfinite(number))
        return keep(reader, value, false, error);
    const NumberText shown = styles_show(&reader->book->styles, reader->style, number);
    return keep(reader, shown.text, true, error);
}

static bool on_end(void *context, const Element *element, Error *error)
{
    Reader *reader = context;
    if (element_is(element, "c", "v") || workbook_is_text(element))
        characters_add_escaped(&reader->value, element->text);
    reader->has_formula = reader->has_formula || element_is(element, "c", "f");
    return !element_is(element, "row", "c") || end_cell(reader, error);
}

/* Every row gets the full width, since a sheet cannot lose a cell as a line of text can. */
static bool lay_out(const Reader *reader, Error *error)
{
    Table *table = reader->table;
    const size_t width = (size_t)table->n_columns, size = (size_t)table->n_rows * width;
    if (!package_spend(&reader->book->package, size, error))
        return false;
    table->rows = NEW(TableRow, table->n_rows);
    table->cells = NEW(const char *, size);
    table->is_number = NEW(bool, size);
    for (size_t k = 0; k < size; k++)
        table->cells[k] = "";
    for (size_t k = 0, row = 0; k < reader->count; k++) {
        const Cell *cell = &reader->cells[k];
        row += k > 0 && cell->line != cell[-1].line;
        table->rows[row] = (TableRow){cell->line, table->n_columns, row * width};
        table->cells[row * width + (size_t)cell->column - 1] = table->pool + cell->text;
        table->is_number[row * width + (size_t)cell->column - 1] = cell->is_number;
    }
    return true;
}

bool worksheet_read(Table *table, Workbook *book, int sheet, const char *name, Error *error)
{
    /* As beside semicolons, a comma in a number that was typed as text may be either mark. */
    *table = (Table){.name = name, .delimiter = ';', .from_1904 = book->styles.from_1904};
    Reader reader = {.book = book, .table = table};
    bool ok = package_read(&book->package, book->parts.items[sheet],
                           (PartReader){on_start, on_end, &reader}, error);
    table->pool = reader.pool.bytes;
    ok = ok && lay_out(&reader, error);
    free(reader.cells);
    free(reader.value.bytes);
    return ok || FAIL_IN(error, "%s", name);
}

bool worksheet_read_first(Table *table, const Text *file, Error *error)
{
    *table = (Table){0};
    Workbook book;
    bool ok = workbook_open(&book, file, error);
    for (int k = 0; ok && table->n_rows == 0 && k < book.sheets.count; k++) {
        table_free(table);
        ok = book.hidden[k] || worksheet_read(table, &book, k, file->name, error);
        if (ok && table->n_rows > 0 && book.sheets.count > 1)
            note_print("%s: only its first sheet, %s, is read", file->name, book.sheets.items[k]);
    }
    workbook_close(&book);
    return ok && (table->n_rows > 0 || FAIL(error, "%s: is empty; check the download", file->name));
}
