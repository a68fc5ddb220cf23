#include "panel/source.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/calendar.h"

#include <regex.h>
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

/* The Fed has used 2020-05.csv, FRED-MD_2024m03.csv, FRED-MD-2025m05.csv and 2026-01-md.csv. */
static int vintage_named(const char *path)
{
    const char *name = basename(path);
    int vintage = 0;
    regex_t pattern;
    regmatch_t part[4];
    if (regcomp(&pattern, "(^|[^0-9])([12][0-9]{3})[-_mM](0[1-9]|1[0-2])([^0-9]|$)",
                REG_EXTENDED) != 0)
        return vintage;
    if (regexec(&pattern, name, COUNT_OF(part), part, 0) == 0)
        vintage = (int)(12 * strtol(name + part[2].rm_so, NULL, 10) +
                        strtol(name + part[3].rm_so, NULL, 10) - 1);
    regfree(&pattern);
    return vintage;
}

bool source_read(Source *source, const char *path, Decimal decimal, Error *error)
{
    *source = (Source){0};
    Text text;
    Table table = {0};
    if (text_read(&text, path, LIMIT_TEXT_BYTES, error)) {
        source->checksum = posix_checksum(&text);
        source->size = text.size;
        if (table_parse(&table, &text, error))
            source->sheet = sheet_from_table(&table, decimal, error);
    }
    if (source->sheet) {
        const Sheet *sheet = source->sheet;
        const int named = vintage_named(sheet->name);
        source->names_vintage = named != 0;
        source->vintage = named ? named : calendar_month_of(sheet->day[sheet->n_rows - 1]) + 1;
        source->unended_line = table.ends_abruptly ? table.rows[table.n_rows - 1].line : 0;
    }
    table_free(&table);
    text_free(&text);
    return source->sheet != NULL;
}
