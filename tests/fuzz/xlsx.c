/*
 * A libFuzzer target for the reader of workbooks. Any input must give sheets or a message.
 * Checksums would stop nearly every changed archive, so an input that is no archive is split at
 * form feeds into the parts below and packed first. tests/fuzz/xlsx-seed.txt is one such.
 */
#include "base/memory.h"
#include "panel/source.h"
#include "panel/xlsx/workbook.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

static const char *const PARTS[] = {"_rels/.rels", "_rels/b.rels", "b", "f", "t", "1", "2"};

static void pack(Text *file)
{
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(packed);
    zip_t *archive = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    const char *part = file->bytes;
    for (size_t k = 0; k < COUNT_OF(PARTS); k++) {
        const size_t size = strcspn(part, "\f");
        zip_file_add(archive, PARTS[k], zip_source_buffer(archive, part, size, 0), 0);
        zip_set_file_compression(archive, k, ZIP_CM_STORE, 0);
        part += size + (part[size] != '\0');
    }
    zip_stat_t status;
    if (zip_close(archive) != 0 || zip_source_stat(packed, &status) != 0 ||
        zip_source_open(packed) != 0)
        abort();
    free(file->bytes);
    file->bytes = NEW(char, status.size + 1);
    file->size = (size_t)zip_source_read(packed, file->bytes, status.size);
    zip_source_close(packed);
    zip_source_free(packed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text file = {.name = "fuzz.xlsx", .bytes = NEW(char, size + 1), .size = size};
    memcpy(file.bytes, data, size);
    if (!workbook_is(&file))
        pack(&file);
    char *sheets[] = {"2", "Months"};
    bool found[COUNT_OF(sheets)];
    const SourceRequest request = {
        .fill_rows = true, .sheets = {sheets, (int)(size % 3)}, .found = found};
    Source *sources = NULL;
    int count = 0;
    Error error = {""};
    if (source_parse(&sources, &count, &file, &request, &error)
            ? count == 0
            : strncmp(error.message, file.name, strlen(file.name)) != 0)
        abort();
    for (int k = 0; k < count; k++)
        source_free(&sources[k]);
    free(sources);
    text_free(&file);
    return 0;
}
