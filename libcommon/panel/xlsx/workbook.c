#include "panel/xlsx/workbook.h"

#include "base/memory.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#define SAVE_AS "open it in Excel or LibreOffice, and save it as .xlsx or CSV"

/* The parts that one part refers to. */
typedef struct {
    const char *from;
    json_t *sheets; /* the part of each worksheet, by the id of the reference */
    json_t *others; /* by the last word of their type, as "styles" */
} Relations;

static int folder_length(const char *part)
{
    return (int)(basename(part) - part);
}

static bool add_relation(void *context, const Element *element, Error *error)
{
    (void)error;
    Relations *relations = context;
    if (!element_is(element, "Relationships", "Relationship"))
        return true;
    const char *target = element_attribute(element, "Target");
    const char *type = basename(element_attribute(element, "Type"));
    target += strncmp(target, "./", 2) == 0 ? 2 : 0;
    json_t *part = *target == '/' ? json_string(target + 1)
                                  : json_sprintf("%.*s%s", folder_length(relations->from),
                                                 relations->from, target);
    if (strcmp(type, "worksheet") == 0)
        json_object_set_new(relations->sheets, element_attribute(element, "Id"), part);
    else
        json_object_set_new(relations->others, type, part);
    return true;
}

/* `from` is "" for the package itself. Always call relations_free. */
static bool relations_read(Relations *relations, Package *package, const char *from, Error *error)
{
    *relations = (Relations){from, json_object(), json_object()};
    char *part = memory_format("%.*s_rels/%s.rels", folder_length(from), from, basename(from));
    const bool ok = package_read(package, part, (PartReader){add_relation, NULL, relations}, error);
    free(part);
    return ok;
}

static void relations_free(Relations *relations)
{
    json_decref(relations->sheets);
    json_decref(relations->others);
}

/* NULL if there is none. */
static const char *part_in(const json_t *parts, const char *key)
{
    return json_string_value(json_object_get(parts, key));
}

static bool is_set(const Element *element, const char *name)
{
    const char *value = element_attribute(element, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

typedef struct {
    Workbook *book;
    Relations relations;
} Contents;

static bool list_contents(void *context, const Element *element, Error *error)
{
    Contents *contents = context;
    Workbook *book = contents->book;
    if (element_is(element, "workbook", "workbookPr"))
        book->styles.from_1904 = is_set(element, "date1904");
    if (element_is(element, "workbook", "calcPr"))
        book->uncalculated = is_set(element, "fullCalcOnLoad");
    const char *part = part_in(contents->relations.sheets, element_attribute(element, "id"));
    if (!element_is(element, "sheets", "sheet") || !part)
        return true;
    if (book->sheets.count == WORKBOOK_MOST_SHEETS)
        return FAIL(error, "has more sheets than the limit of %d; keep fewer",
                    WORKBOOK_MOST_SHEETS);
    book->hidden[book->sheets.count] = strcasestr(element_attribute(element, "state"), "hidden");
    names_add(&book->sheets, element_attribute(element, "name"));
    names_add(&book->parts, part);
    return package_spend(&book->package, strlen(part), error);
}

bool workbook_is_text(const Element *element)
{
    return strcmp(element->name, "t") == 0 && strcmp(element->parent, "rPh") != 0;
}

static bool add_to_strings(void *context, const Element *element, Error *error)
{
    (void)error;
    Workbook *book = context;
    if (workbook_is_text(element))
        characters_add_escaped(&book->strings, element->text);
    if (!element_is(element, "sst", "si"))
        return true;
    if (book->n_strings == book->string_capacity) {
        book->string_capacity = 2 * book->n_strings + 64;
        book->string_ends = memory_resize(book->string_ends, book->string_capacity, sizeof(size_t));
    }
    characters_add(&book->strings, "", 1);
    book->string_ends[book->n_strings++] = book->strings.size;
    return true;
}

const char *workbook_string(const Workbook *book, size_t number)
{
    if (number >= book->n_strings)
        return NULL;
    return book->strings.bytes + (number ? book->string_ends[number - 1] : 0);
}

/* Some programs refer to shared strings that they then have no need to write. */
static bool read_shared(Workbook *book, const Relations *relations, Error *error)
{
    Package *package = &book->package;
    const char *styles = part_in(relations->others, "styles");
    const char *strings = part_in(relations->others, "sharedStrings");
    return (!styles || styles_read(&book->styles, package, styles, error)) &&
           (!strings || !package_has(package, strings) ||
            package_read(package, strings, (PartReader){NULL, add_to_strings, book}, error));
}

static bool read_contents(Workbook *book, const char *part, Error *error)
{
    if (!part || strlen(part) > FILENAME_MAX)
        return FAIL(error, DAMAGED("it names no main part"));
    if (strstr(part, ".bin"))
        return FAIL(error, "is a binary workbook (.xlsb); " SAVE_AS);
    Contents contents = {.book = book};
    const bool ok =
        relations_read(&contents.relations, &book->package, part, error) &&
        package_read(&book->package, part, (PartReader){list_contents, NULL, &contents}, error) &&
        (book->sheets.count > 0 || FAIL(error, "has no worksheet; check that it is a workbook")) &&
        read_shared(book, &contents.relations, error);
    relations_free(&contents.relations);
    return ok;
}

static bool read_package(Workbook *book, Error *error)
{
    if (package_has(&book->package, "content.xml"))
        return FAIL(error, "is an OpenDocument file (.ods); " SAVE_AS);
    if (!package_has(&book->package, "_rels/.rels"))
        return FAIL(error, "is a zip archive, not an Excel workbook; unpack it");
    Relations root;
    const bool ok = relations_read(&root, &book->package, "", error) &&
                    read_contents(book, part_in(root.others, "officeDocument"), error);
    relations_free(&root);
    return ok;
}

bool workbook_is(const Text *file)
{
    return strncmp(file->bytes, "PK\3\4", 4) == 0;
}

bool workbook_open(Workbook *book, const Text *file, Error *error)
{
    *book = (Workbook){0};
    return (package_open(&book->package, file, error) && read_package(book, error)) ||
           FAIL_IN(error, "%s", file->name);
}

void workbook_close(Workbook *book)
{
    package_close(&book->package);
    names_free(&book->sheets);
    names_free(&book->parts);
    free(book->styles.shown);
    free(book->strings.bytes);
    free(book->string_ends);
}
