#include "report/page/page.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/limits.h"
#include "io/text.h"
#include "report/page/gnuplot.h"
#include "report/report.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Early releases kept no list of a page's files, but the page links each figure and table. */
static void recall_files(Folder *folder, const char *page)
{
    static const char *const endings[] = {".csv", ".svg", ".pdf", ".gp", "-narrow.svg"};
    static const char before[] = "-files/";
    Names lines = file_lines(page);
    for (int i = 0; i < lines.count; i++)
        for (const char *link = lines.items[i]; (link = strstr(link, before));) {
            link += strlen(before);
            const int length = (int)strcspn(link, "./\"");
            for (size_t k = 0; k < COUNT_OF(endings); k++)
                names_take(&folder->ours, memory_format("%.*s%s", length, link, endings[k]));
        }
    names_free(&lines);
}

bool page_begin(Page *page, const char *path, bool simulated, Error *error)
{
    *page = (Page){.simulated = simulated};
    const char *extension = strrchr(path, '.');
    if (!extension || strcmp(extension, ".html") != 0)
        return FAIL(error, "%s: a report's name must end in .html; change -o", path);
    page->html = open_memstream(&page->text, &page->size);
    if (!page->html)
        return FAIL(error, "%s: out of memory; close other programs", path);
    page->output = output_begin(path, error);
    char *files = memory_format("%.*s-files", (int)(extension - path), path);
    const bool ok = page->output && folder_begin(&page->folder, files, REPORT_MARK, error);
    if (page->folder.unlisted)
        recall_files(&page->folder, path);
    free(files);
    return ok;
}

void page_print(Page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    markup_print(page->html, markup_html, format, arguments);
    va_end(arguments);
}

void page_json(Page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    markup_print(page->html, markup_json, format, arguments);
    va_end(arguments);
}

void page_json_number(Page *page, double value, int digits)
{
    if (isfinite(value))
        fprintf(page->html, "%.*g", digits, value);
    else
        fputs("null", page->html);
}

void page_script_text(Page *page, const char *script)
{
    fprintf(page->html, "<script>\n%s</script>\n", script);
}

static bool hold_table(Page *page, const char *name)
{
    enum { LARGEST = 24 << 10, IN_ALL = 120 << 10 }; /* bytes */
    char *path = memory_format("%s/%s.csv", page->folder.draft, name);
    Text table;
    Error too_large;
    const bool held =
        text_read(&table, path, LARGEST, &too_large) && page->held + table.size <= IN_ALL;
    if (held) {
        page->held += table.size;
        fputs("data:text/csv;charset=utf-8,", page->html);
        markup_data(table.bytes, page->html);
    }
    text_free(&table);
    free(path);
    return held;
}

void page_link(Page *page, const char *name, const char *extension)
{
    page_print(page, " <a class=\"file\" download=\"%s.%s\" href=\"", name, extension);
    if (strcmp(extension, "csv") != 0 || !hold_table(page, name)) {
        const char *slash = strrchr(page->folder.target, '/');
        markup_address(slash ? slash + 1 : page->folder.target, page->html);
        page_print(page, "/%s.%s", name, extension);
    }
    page_print(page, "\">%s</a>", extension);
}

void page_embed(Page *page, const char *file)
{
    page_print(page, "data:image/svg+xml,");
    fputc('\0', page->html);
    names_add(&page->images, file);
}

static void note_failure(Page *page)
{
    if (!page->failed)
        error_set(&page->error, "%s: cannot write: %s; free some space or write elsewhere",
                  page->folder.draft, strerror(errno));
    page->failed = true;
}

FILE *page_open_file(Page *page, const char *name, const char *extension)
{
    char *path = memory_format("%s/%s.%s", page->folder.draft, name, extension);
    FILE *file = fopen(path, "w");
    if (!file)
        note_failure(page);
    free(path);
    return file ? file : page->html; /* which will now be discarded */
}

void page_close_file(Page *page, FILE *file)
{
    if (file != page->html && (ferror(file) | fclose(file)))
        note_failure(page);
}

static bool copy_image(const Page *page, const char *file, FILE *stream, Error *error)
{
    char *path = memory_format("%s/%s", page->folder.draft, file);
    Text image;
    bool ok = text_read(&image, path, LIMIT_TEXT_BYTES, error);
    /* Gnuplot does not notice a full disk. */
    if (ok && !strstr(image.bytes, "</svg>"))
        ok =
            FAIL(error, "%s: gnuplot left it unfinished; free some space or write elsewhere", path);
    if (ok) {
        char *svg = gnuplot_squeeze(image.bytes);
        markup_data(svg, stream);
        free(svg);
    }
    text_free(&image);
    free(path);
    return ok;
}

static bool fill_in_images(const Page *page, FILE *stream, Error *error)
{
    const char *piece = page->text;
    for (int i = 0; i < page->images.count; i++, piece += strlen(piece) + 1) {
        fputs(piece, stream);
        if (!copy_image(page, page->images.items[i], stream, error))
            return false;
    }
    fputs(piece, stream);
    return true;
}

bool page_commit(Page *page, Error *error)
{
    if (fflush(page->html) != 0)
        note_failure(page);
    if (page->failed) {
        *error = page->error;
        return false;
    }
    return gnuplot_run(page->folder.draft, &page->scripts, error) &&
           fill_in_images(page, output_stream(page->output), error) &&
           output_flush(page->output, error) && folder_commit(&page->folder, error) &&
           output_commit(page->output, error);
}

void page_close(Page *page)
{
    if (page->html)
        (void)fclose(page->html);
    free(page->text);
    names_free(&page->images);
    names_free(&page->scripts);
    folder_close(&page->folder);
    output_close(page->output);
}
