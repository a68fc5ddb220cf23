#include "panel/source.h"

#include "base/memory.h"
#include "panel/frequency.h"
#include "panel/notes.h"
#include "panel/sentinels.h"
#include "panel/xlsx/worksheet.h"

#include <stdlib.h>
#include <string.h>

static uint32_t crc_add(uint32_t crc, uint8_t byte)
{
    const uint32_t polynomial = 0x04C11DB7;
    crc ^= (uint32_t)byte << 24;
    for (int bit = 0; bit < 8; bit++)
        crc = (crc << 1) ^ (crc >> 31) * polynomial;
    return crc;
}

/* The CRC of the bytes and then of their count, so that users can check it with cksum. */
static uint32_t posix_checksum(const Text *text)
{
    uint32_t crc = 0;
    for (size_t i = 0; i < text->size; i++)
        crc = crc_add(crc, (uint8_t)text->bytes[i]);
    for (size_t rest = text->size; rest; rest >>= 8)
        crc = crc_add(crc, (uint8_t)rest);
    return ~crc;
}

static Sheet *read_table(Table *table, const SourceRequest *request, Error *error)
{
    sentinels_clear_words(table, &request->missing);
    Sheet *sheet = sheet_from_table(table, request->decimal, error);
    if (!sheet || (request->fill_rows && !frequency_fill_rows(sheet, error))) {
        sheet_free(sheet);
        return NULL;
    }
    sentinels_clear_numbers(sheet, &request->missing);
    table_note_code_page(table, &sheet->series, &sheet->notes);
    if (table->ending == ENDS_IN_CELL)
        notes_add(&sheet->notes,
                  "%s:%d: the file stops without a line end; check that its last number is whole",
                  table->name, table->rows[table->n_rows - 1].line);
    return sheet;
}

/* A file being read, and the list that its sheets join. */
typedef struct {
    Text *file;
    const SourceRequest *request;
    Workbook book;
    Source **list;
    int *count;
    Source blank; /* what its sheets have in common */
} Reader;

/* False for no sheet. `tab` may be NULL. */
static bool append(Reader *reader, Sheet *sheet, const char *tab)
{
    if (!sheet)
        return false;
    *reader->list = memory_resize(*reader->list, (size_t)*reader->count + 1, sizeof(Source));
    Source *source = &(*reader->list)[(*reader->count)++];
    *source = reader->blank;
    source->sheet = sheet;
    source->tab = tab ? memory_format("%s", tab) : NULL;
    return true;
}

static bool read_csv(Reader *reader, Error *error)
{
    Table table;
    const bool ok = table_parse(&table, reader->file, error) &&
                    append(reader, read_table(&table, reader->request, error), NULL);
    table_free(&table);
    return ok;
}

/* Sets `numbers` to how many the sheet holds, or to -1 if its very cells cannot be read. */
static Sheet *read_tab(Reader *reader, int tab, int *numbers, Error *error)
{
    const Names *tabs = &reader->book.sheets;
    char *name = tabs->count > 1 ? memory_format("%s[%.40s]", reader->file->name, tabs->items[tab])
                                 : memory_format("%s", reader->file->name);
    Table table;
    Sheet *sheet = NULL;
    *numbers = worksheet_read(&table, &reader->book, tab, name, error) ? 0 : -1;
    if (*numbers == 0 && table.n_rows == 0)
        error_set(error, "%s: is empty; check the download", name);
    else if (*numbers == 0)
        sheet = read_table(&table, reader->request, error);
    for (int k = 0; *numbers >= 0 && k < table.n_rows * table.n_columns; k++)
        *numbers += number_is_present(table.cells[k]);
    table_free(&table);
    free(name);
    return sheet;
}

/* Excel's names for sheets ignore case and hold no colon. -1 if it is not of this workbook. */
static int find_tab(const Reader *reader, const char *wanted, bool *is_meant)
{
    const char *colon = strrchr(wanted, ':'), *name = colon ? colon + 1 : wanted;
    char *file = memory_format("%.*s", (int)(name - wanted) - (colon != NULL), wanted);
    const char *path = reader->file->name;
    *is_meant = strcmp(file, path) == 0 || strcmp(file, basename(path)) == 0;
    free(file);
    if (colon && !*is_meant)
        return -1;
    const Names *tabs = &reader->book.sheets;
    for (int tab = 0; tab < tabs->count; tab++)
        if (strcasecmp(name, tabs->items[tab]) == 0)
            return tab;
    char *end;
    const long position = strtol(name, &end, 10);
    return !*end && position >= 1 && position <= tabs->count ? (int)position - 1 : -1;
}

static bool refuse_with_tabs(const Reader *reader, const char *problem, const Names *tabs,
                             Error *error)
{
    char *list = names_join(tabs, "', '");
    error_set(error, "%s: %s: '%.600s'; choose with --sheet '%s', repeated for more than one",
              reader->file->name, problem, list, tabs->items[0]);
    free(list);
    return false;
}

static bool read_named_tabs(Reader *reader, Error *error)
{
    const Names *wanted = &reader->request->sheets;
    int *tabs = NEW(int, wanted->count), count = 0, numbers;
    bool ok = true, taken[WORKBOOK_MOST_SHEETS] = {false};
    for (int k = 0; ok && k < wanted->count; k++) {
        bool is_meant;
        const int tab = find_tab(reader, wanted->items[k], &is_meant);
        if (tab < 0) {
            ok =
                !is_meant || refuse_with_tabs(reader, "lacks the sheet that --sheet names, but has",
                                              &reader->book.sheets, error);
            continue;
        }
        reader->request->found[k] = true;
        if (!taken[tab])
            tabs[count++] = tab;
        taken[tab] = true;
    }
    for (int k = 0; ok && k < count; k++)
        ok = append(reader, read_tab(reader, tabs[k], &numbers, error),
                    count > 1 ? reader->book.sheets.items[tabs[k]] : NULL);
    free(tabs);
    return ok;
}

static bool holds_series(const Sheet *sheet)
{
    int frequency;
    Error unused;
    return sheet && sheet->n_rows > 1 && sheet_last_filled_row(sheet) > 0 &&
           frequency_of_sheet(sheet, &frequency, &unused);
}

/*
 * The sheet with the most numbers, so that a slip in it is reported and does not leave a lesser
 * one to be read. If another holds series too, the choice is the user's.
 */
static bool read_only_tab(Reader *reader, Error *error)
{
    const Names *tabs = &reader->book.sheets;
    bool eligible[WORKBOOK_MOST_SHEETS] = {false};
    Sheet *best = NULL;
    int chosen = -1, most = -1, numbers = 0;
    error_set(error, "%s: has only hidden sheets; name one with --sheet", reader->file->name);
    for (int tab = 0; numbers >= 0 && tab < tabs->count; tab++) {
        if (reader->book.hidden[tab])
            continue;
        Error cause = {""};
        Sheet *sheet = read_tab(reader, tab, &numbers, &cause);
        eligible[tab] = holds_series(sheet);
        if (numbers >= 0 && numbers <= most) {
            sheet_free(sheet);
            continue;
        }
        sheet_free(best);
        best = sheet;
        chosen = tab;
        most = numbers;
        *error = cause;
    }
    if (numbers < 0 && tabs->count > 1 && !strstr(error->message, "--sheet")) {
        const Error cause = *error;
        error_set(error, "%s, or name another sheet with --sheet", cause.message);
    }
    Names rivals = {0}, others = {0};
    for (int tab = 0; numbers >= 0 && tab < tabs->count; tab++)
        names_add(eligible[tab] || tab == chosen ? &rivals : &others, tabs->items[tab]);
    if (best)
        notes_list(&best->notes, "other sheets of the workbook are passed over", &others,
                   "to read one, name each that you want with --sheet");
    const bool ok =
        rivals.count <= 1 || refuse_with_tabs(reader, "has several sheets of data", &rivals, error);
    names_free(&rivals);
    names_free(&others);
    return append(reader, best, NULL) && ok;
}

bool source_parse(Source **list, int *count, Text *file, const SourceRequest *request, Error *error)
{
    Reader reader = {.file = file,
                     .request = request,
                     .list = list,
                     .count = count,
                     .blank = {.checksum = posix_checksum(file), .size = file->size}};
    if (!workbook_is(file))
        return read_csv(&reader, error);
    const int before = *count;
    const bool ok = workbook_open(&reader.book, file, error) && read_named_tabs(&reader, error) &&
                    (*count > before || read_only_tab(&reader, error));
    workbook_close(&reader.book);
    return ok;
}

void source_free(Source *source)
{
    sheet_free(source->sheet);
    free(source->tab);
    releases_free(&source->releases);
}
