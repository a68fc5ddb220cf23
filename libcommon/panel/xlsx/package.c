#include "panel/xlsx/package.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/xlsx/characters.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { DEEPEST = 64, LONGEST_NAME = 31 };

bool package_open(Package *package, const Text *file, Error *error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(file->bytes, file->size, 0, &cause);
    *package = (Package){source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL, 0};
    zip_error_fini(&cause);
    if (package->archive)
        return true;
    zip_source_free(source);
    return FAIL(error, "is an Excel workbook or a zip archive, but cut short or damaged; get it "
                       "or save it again");
}

void package_close(Package *package)
{
    if (package->archive)
        zip_discard(package->archive);
    *package = (Package){0};
}

/* A position in the archive, or -1. The search without regard to case is the slow one. */
static zip_int64_t locate(const Package *package, const char *part)
{
    const zip_int64_t exact = zip_name_locate(package->archive, part, 0);
    return exact >= 0 ? exact : zip_name_locate(package->archive, part, ZIP_FL_NOCASE);
}

bool package_has(const Package *package, const char *part)
{
    return locate(package, part) >= 0;
}

bool package_spend(Package *package, size_t bytes, Error *error)
{
    if (bytes > LIMIT_TEXT_BYTES - package->spent)
        return FAIL(error,
                    "unpacks to more than the limit of %d MB; name one sheet with --sheet, or "
                    "save it as CSV",
                    LIMIT_TEXT_BYTES >> 20);
    package->spent += bytes;
    return true;
}

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

bool element_is(const Element *element, const char *parent, const char *name)
{
    return strcmp(element->name, name) == 0 && strcmp(element->parent, parent) == 0;
}

const char *element_attribute(const Element *element, const char *name)
{
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(without_prefix(pair[0]), name) == 0 && strncmp(pair[0], "xmlns", 5) != 0)
            return pair[1];
    return "";
}

typedef struct {
    XML_Parser parser;
    PartReader reader;
    Error *error;
    bool stopped; /* expat may still call a handler after that */
    int depth;
    char open[DEEPEST + 1][LONGEST_NAME + 1]; /* the names of the open elements, from 1 */
    Characters text;
} Parse;

static void stop_unless(Parse *parse, bool ok)
{
    parse->stopped = !ok;
    if (!ok)
        XML_StopParser(parse->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    Parse *parse = context;
    if (parse->stopped)
        return;
    if (parse->depth == DEEPEST) {
        stop_unless(parse, FAIL(parse->error, DAMAGED("its XML is nested too deeply")));
        return;
    }
    const Element element = {without_prefix(name), parse->open[parse->depth], attributes, ""};
    *stpncpy(parse->open[++parse->depth], element.name, LONGEST_NAME) = '\0';
    parse->text.size = 0;
    if (parse->reader.start)
        stop_unless(parse, parse->reader.start(parse->reader.context, &element, parse->error));
}

static void on_end(void *context, const char *name)
{
    Parse *parse = context;
    if (parse->stopped)
        return;
    const Element element = {without_prefix(name), parse->open[--parse->depth], NULL,
                             characters_text(&parse->text)};
    if (parse->reader.end)
        stop_unless(parse, parse->reader.end(parse->reader.context, &element, parse->error));
    parse->text.size = 0;
}

static void on_text(void *context, const char *text, int length)
{
    Parse *parse = context;
    characters_add(&parse->text, text, (size_t)length);
}

/* No workbook has one, and without one there are no entities to expand or fetch. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    Parse *parse = context;
    stop_unless(parse, FAIL(parse->error, DAMAGED("its XML declares a document type")));
}

/* Never more than the size that the archive states. libzip checks the CRC on reaching the end. */
static bool unpack(Package *package, const zip_stat_t *part, void *bytes, Error *error)
{
    zip_file_t *file = zip_fopen_index(package->archive, part->index, 0);
    if (!file)
        return FAIL(error, DAMAGED("%s: %s"), part->name, zip_strerror(package->archive));
    char beyond;
    const bool whole = zip_fread(file, bytes, part->size) == (zip_int64_t)part->size &&
                       zip_fread(file, &beyond, 1) == 0;
    zip_fclose(file);
    return whole || FAIL(error, DAMAGED("%s does not match its size or checksum"), part->name);
}

/* In one piece: given several, expat before 2.6 takes quadratic time over a long tag. */
static bool parse_part(Package *package, const zip_stat_t *part, Parse *parse)
{
    void *bytes = parse->parser ? XML_GetBuffer(parse->parser, (int)part->size + 1) : NULL;
    if (!bytes)
        memory_exhausted();
    if (!unpack(package, part, bytes, parse->error))
        return false;
    XML_SetUserData(parse->parser, parse);
    XML_SetElementHandler(parse->parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse->parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse->parser, on_doctype);
    if (XML_ParseBuffer(parse->parser, (int)part->size, XML_TRUE) == XML_STATUS_OK)
        return !parse->stopped;
    return !parse->stopped && FAIL(parse->error, DAMAGED("%s: %s"), part->name,
                                   XML_ErrorString(XML_GetErrorCode(parse->parser)));
}

bool package_read(Package *package, const char *part, PartReader reader, Error *error)
{
    const zip_int64_t index = locate(package, part);
    zip_stat_t status;
    if (index < 0 || zip_stat_index(package->archive, (zip_uint64_t)index, 0, &status) != 0)
        return FAIL(error, DAMAGED("it lacks %.80s"), part);
    if (!package_spend(package, status.size, error))
        return false;
    Parse parse = {.parser = XML_ParserCreate(NULL), .reader = reader, .error = error};
    const bool ok = parse_part(package, &status, &parse);
    XML_ParserFree(parse.parser);
    free(parse.text.bytes);
    return ok;
}
