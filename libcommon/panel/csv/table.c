#include "panel/csv/table.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/csv/dialect.h"
#include "panel/notes.h"
#include "panel/xlsx/worksheet.h"

#include <csv.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* A table holds more than its panel: titles, codes, dates, and maybe a row for every cell. */
enum {
    MOST_ROWS = 50 * LIMIT_ROWS,
    MOST_COLUMNS = 2 * LIMIT_SERIES,
    MOST_CELLS = 2 * LIMIT_PANEL_CELLS,
};

typedef struct {
    Table *table;
    TableRow row; /* being read */
    bool row_ended;
    size_t row_capacity, cell_capacity;
    char *pool_end;
} Builder;

/* The length of the space, tab, line end or no-break space at `c`, or 0. */
static size_t blank_length(const char *c)
{
    if (*c == ' ' || *c == '\t' || *c == '\n')
        return 1;
    return strncmp(c, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

char *table_trim(char *cell)
{
    while (blank_length(cell))
        cell += blank_length(cell);
    char *end = cell;
    for (char *c = cell; *c;) {
        const size_t blank = blank_length(c);
        c += blank ? blank : 1;
        if (!blank)
            end = c;
    }
    *end = '\0';
    return cell;
}

static void *with_room(void *array, size_t used, size_t *capacity, size_t size)
{
    if (used < *capacity)
        return array;
    *capacity = 2 * used + 64;
    return memory_resize(array, *capacity, size);
}

static void add_cell(void *characters, size_t length, void *context)
{
    Builder *builder = context;
    Table *table = builder->table;
    char *cell = builder->pool_end;
    if (length)
        memcpy(cell, characters, length);
    builder->pool_end += length + 1;
    const size_t index = builder->row.first_cell + (size_t)builder->row.n_cells++;
    table->cells = with_room(table->cells, index, &builder->cell_capacity, sizeof(char *));
    table->cells[index] = table_trim(cell);
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    Builder *builder = context;
    Table *table = builder->table;
    const TableRow row = builder->row;
    bool empty = true;
    for (int column = 0; empty && column < row.n_cells; column++)
        empty = *table->cells[row.first_cell + (size_t)column] == '\0';
    builder->row_ended = true;
    builder->row.n_cells = 0;
    if (empty)
        return;
    table->rows = with_room(table->rows, (size_t)table->n_rows, &builder->row_capacity, sizeof row);
    table->rows[table->n_rows++] = row;
    if (row.n_cells > table->n_columns)
        table->n_columns = row.n_cells;
    builder->row.first_cell += (size_t)row.n_cells;
}

/* libcsv would otherwise take a delimiting tab for padding. */
static int is_padding(unsigned char c)
{
    return c == ' ';
}

bool table_check_size(int n_rows, int n_columns, size_t n_cells, Error *error)
{
    if (n_rows > MOST_ROWS)
        return FAIL(error, "more rows than the limit of %d; shorten the sample", MOST_ROWS);
    if (n_columns > MOST_COLUMNS)
        return FAIL(error, "more series than the limit of %d; keep fewer", LIMIT_SERIES);
    if (n_cells > MOST_CELLS)
        return FAIL(error, "more cells than the limit of %d; keep fewer", LIMIT_PANEL_CELLS);
    return true;
}

static bool feed_line(Builder *builder, struct csv_parser *parser, const char *line, size_t length,
                      Error *error)
{
    if (length > LIMIT_LINE_BYTES)
        return FAIL(error, "the line is longer than the limit of %d bytes; check that this is CSV",
                    LIMIT_LINE_BYTES);
    builder->row_ended = false;
    if (csv_parse(parser, line, length, add_cell, end_row, builder) != length ||
        csv_parse(parser, "\n", 1, add_cell, end_row, builder) != 1)
        return FAIL(error, "%s; check that this is CSV", csv_strerror(csv_error(parser)));
    const Table *table = builder->table;
    const int widest =
        builder->row.n_cells > table->n_columns ? builder->row.n_cells : table->n_columns;
    return table_check_size(table->n_rows, widest, builder->row.first_cell, error);
}

/* Line by line, so that each row knows where it starts. */
static bool split(Table *table, struct csv_parser *parser, const char *text, Error *error)
{
    Builder builder = {.table = table, .row_ended = true, .pool_end = table->pool};
    for (int line = 1; *text; line++) {
        if (builder.row_ended)
            builder.row.line = line;
        const size_t length = strcspn(text, "\n");
        if ((line > 1 || !dialect_stated(text)) &&
            !feed_line(&builder, parser, text, length, error))
            return FAIL_IN(error, "%s:%d", table->name, line);
        text += length + (text[length] == '\n');
    }
    if (!builder.row_ended)
        return FAIL(error,
                    "%s:%d: column %d: a quote is never closed; close it, or get the whole file",
                    table->name, builder.row.line, builder.row.n_cells + 1);
    return table->n_rows > 0 || FAIL(error, "%s: is empty; check the download", table->name);
}

static bool is_unicode(const Text *text)
{
    json_t *string = json_stringn(text->bytes, text->size); /* NULL unless it is UTF-8 */
    const bool valid = string != NULL;
    json_decref(string);
    return valid || memchr(text->bytes, '\0', text->size);
}

static Ending ending_of(const Text *text)
{
    if (text->size == 0 || text->bytes[text->size - 1] == '\n')
        return ENDS_WHOLE;
    return strchr(",;\t|\"", text->bytes[text->size - 1]) ? ENDS_AFTER_CELL : ENDS_IN_CELL;
}

bool table_parse(Table *table, Text *text, Error *error)
{
    if (workbook_is(text))
        return worksheet_read_first(table, text, error);
    *table = (Table){.name = text->name, .in_code_page = !is_unicode(text)};
    if (!text_decode(text, error))
        return false;
    if (text->bytes[strspn(text->bytes, " \t\n")] == '<')
        return FAIL(error,
                    "%s: is a web page or XML, not CSV; download the file again or, if Excel opens "
                    "it, save it as .xlsx",
                    text->name);
    table->delimiter = dialect_delimiter(text->bytes);
    table->ending = ending_of(text);
    /* A cell and its NUL are no longer than its source and the delimiter after it. */
    table->pool = NEW(char, text->size + 2);

    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)table->delimiter);
    csv_set_space_func(&parser, is_padding);
    csv_set_blk_size(&parser, LIMIT_LINE_BYTES);
    const bool ok = split(table, &parser, text->bytes, error);
    csv_free(&parser);
    return ok;
}

bool table_read(Table *table, const char *path, Error *error)
{
    *table = (Table){0};
    Text text;
    const bool ok =
        text_read(&text, path, LIMIT_TEXT_BYTES, error) && table_parse(table, &text, error);
    text_free(&text);
    return ok;
}

size_t table_size(const Table *table)
{
    if (table->n_rows == 0)
        return 0;
    const TableRow *last = &table->rows[table->n_rows - 1];
    return last->first_cell + (size_t)last->n_cells;
}

static void *copy_of(const void *array, size_t count, size_t size)
{
    return array ? memcpy(memory_array(count, size), array, count * size) : NULL;
}

Table table_copy(const Table *table, size_t pool_size)
{
    Table copy = *table;
    copy.rows = copy_of(table->rows, (size_t)table->n_rows, sizeof *table->rows);
    copy.cells = copy_of(table->cells, table_size(table), sizeof *table->cells);
    copy.is_number = copy_of(table->is_number, table_size(table), sizeof *table->is_number);
    copy.pool = NEW(char, pool_size);
    return copy;
}

void table_free(Table *table)
{
    free(table->is_number);
    free(table->rows);
    free(table->cells);
    free(table->pool);
    *table = (Table){0};
}

void table_note_code_page(const Table *table, const Names *texts, Names *notes)
{
    for (int i = 0; table->in_code_page && i < texts->count; i++)
        for (const char *c = texts->items[i]; *c; c++)
            if ((unsigned char)*c > 127) {
                notes_add(notes,
                          "%s: is not UTF-8, and is read as Windows-1252; if \"%.80s\" looks "
                          "wrong, save the file as UTF-8",
                          table->name, texts->items[i]);
                return;
            }
}

const char *table_cell(const Table *table, int row, int column)
{
    const TableRow *cells = &table->rows[row];
    return column >= 0 && column < cells->n_cells ? table->cells[cells->first_cell + (size_t)column]
                                                  : "";
}

int table_find_column(const Table *table, const char *heading)
{
    for (int column = 0; table->n_rows > 0 && column < table->n_columns; column++)
        if (strcmp(table_cell(table, 0, column), heading) == 0)
            return column;
    return -1;
}

Place table_place(const Table *table, int row, int column)
{
    return (Place){table->rows[row].line, row, column};
}

const char *table_at(const Table *table, Place place)
{
    return place.line ? table_cell(table, place.row, place.column) : "";
}

bool table_is_number(const Table *table, Place place)
{
    return table->is_number && *table_at(table, place) &&
           table->is_number[table->rows[place.row].first_cell + (size_t)place.column];
}

void table_locate(const Table *table, int row, int column, Error *error)
{
    place_locate(table_place(table, row, column), table->name, error);
}

void place_locate(Place place, const char *file, Error *error)
{
    error_prefix(error, "%s:%d: column %d", file, place.line, place.column + 1);
}
