#include "io/text.h"

#include "base/memory.h"
#include "io/overwrite_guard.h"
#include "io/temporary.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool too_large(const Text *text, size_t limit, Error *error)
{
    return FAIL(error, "%s: is larger than the limit of %zu MB; check that it is the right file",
                text->name, limit >> 20);
}

static bool read_stream(Text *text, FILE *stream, size_t limit, Error *error)
{
    struct stat status;
    if (isatty(fileno(stream)))
        return FAIL(error, "%s: is a terminal; name an input file or pipe one in", text->name);
    if (fstat(fileno(stream), &status) == 0 && (size_t)status.st_size > limit)
        return too_large(text, limit, error);
    for (size_t capacity = 1 << 16;; capacity = 2 * capacity > limit ? limit + 1 : 2 * capacity) {
        text->bytes = memory_resize(text->bytes, capacity + 1, 1);
        text->size += fread(text->bytes + text->size, 1, capacity - text->size, stream);
        text->bytes[text->size] = '\0';
        if (text->size > limit)
            return too_large(text, limit, error);
        if (text->size < capacity)
            return !ferror(stream) ||
                   FAIL(error, "%s: %s; check the path", text->name, strerror(errno));
    }
}

bool text_read(Text *text, const char *path, size_t limit, Error *error)
{
    *text = (Text){.name = path_is_standard(path) ? "standard input" : path};
    if (!guard_input(path, error))
        return false;
    if (path_is_standard(path))
        return read_stream(text, stdin, limit, error);
    FILE *stream = fopen(path, "r");
    if (!stream)
        return FAIL(error, "%s: %s; check the path", path, strerror(errno));
    const bool ok = read_stream(text, stream, limit, error);
    (void)fclose(stream);
    return ok;
}

typedef struct {
    const char *start;
    size_t length;
    const char *meaning;
} Signature;

static const Signature BYTE_ORDER_MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},     {"\xEF\xBB\xBF", 3, "UTF-8"},    {0},
};

static const Signature BINARY_FORMATS[] = {
    {"\x89HDF", 4, "is an HDF5 file, not text; give it to a later stage"},
    {"\xD0\xCF\x11\xE0", 4,
     "is an old Excel workbook (.xls), or has a password; open it in Excel or LibreOffice, and "
     "with File, Save As make it .xlsx or CSV UTF-8, without a password"},
    {"PK\3\4", 4, "is a zip archive or an Excel workbook, not text; check the path"},
    {"\x1F\x8B", 2, "is compressed; unpack it with gunzip"},
    {0},
};

static const char *recognise(const Text *text, const Signature *signatures)
{
    for (const Signature *s = signatures; s->start; s++)
        if (text->size >= s->length && memcmp(text->bytes, s->start, s->length) == 0)
            return s->meaning;
    return NULL;
}

/* Without a mark, UTF-16 shows in the zero half of an ASCII character. */
static const char *evident_encoding(const Text *text)
{
    const char *marked = recognise(text, BYTE_ORDER_MARKS);
    if (marked || text->size < 2 || (text->bytes[0] == '\0') == (text->bytes[1] == '\0'))
        return marked;
    return text->bytes[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Leaves the text as it was unless all of it is valid in `encoding`. */
static bool convert(Text *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t unread = text->size, room = 3 * text->size;
    char *converted = memory_resize(NULL, room + 1, 1);
    char *from = text->bytes, *to = converted;
    const bool ok = iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!ok) {
        free(converted);
        return false;
    }
    *to = '\0';
    free(text->bytes);
    text->bytes = converted;
    text->size = (size_t)(to - converted);
    return true;
}

/* Drops byte-order marks and DOS's final Ctrl-Z; CR, CR LF and CR CR LF become LF. */
static void normalise(Text *text)
{
    const char *from = text->bytes;
    char *to = text->bytes;
    while (strncmp(from, "\xEF\xBB\xBF", 3) == 0)
        from += 3;
    while (*from && strcmp(from, "\x1A") != 0) {
        if (strncmp(from, "\r\r\n", 3) == 0)
            from += 2;
        else if (strncmp(from, "\r\n", 2) == 0)
            from++;
        *to++ = (char)(*from == '\r' ? '\n' : *from);
        from++;
    }
    *to = '\0';
    text->size = (size_t)(to - text->bytes);
}

bool text_decode(Text *text, Error *error)
{
    const char *format = recognise(text, BINARY_FORMATS);
    if (format)
        return FAIL(error, "%s: %s", text->name, format);
    const char *encoding = evident_encoding(text);
    const bool converted = encoding ? convert(text, encoding)
                                    : convert(text, "UTF-8") || convert(text, "WINDOWS-1252");
    if (!converted || strlen(text->bytes) != text->size)
        return FAIL(error, "%s: is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8",
                    text->name);
    normalise(text);
    return true;
}

void text_free(Text *text)
{
    free(text->bytes);
    text->bytes = NULL;
}
