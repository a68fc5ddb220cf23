/*
 * A libFuzzer target for all that a CSV file passes through on its way to a panel. Any input
 * must give a panel without infinities, or a message. With Debian's clang and libclang-rt-dev:
 *
 *   mkdir -p build/fuzz && cp -r tests/fixtures/cases build/fuzz/corpus
 *   clang -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -D_GNU_SOURCE \
 *       -Ilibcommon tests/fuzz/csv.c libcommon/io/text.c $(find libcommon/panel -name '*.c') \
 *       build/libcommon.a -lhdf5_hl -lcsv -o build/fuzz/csv \
 *       $(pkg-config --cflags --libs expat hdf5 jansson lapacke libzip openblas)
 *   build/fuzz/csv -max_total_time=60 -max_len=4000 build/fuzz/corpus
 *
 * xlsx.c is built in the same way, and starts from xlsx-seed.txt.
 */
#include "base/memory.h"
#include "panel/releases.h"
#include "panel/transform.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {.name = "fuzz.csv", .bytes = NEW(char, size + 1), .size = size};
    memcpy(text.bytes, data, size);
    Error error = {""};
    Table table;
    Sheet *sheet =
        table_parse(&table, &text, &error) ? sheet_from_table(&table, DECIMAL_AUTO, &error) : NULL;
    Releases releases = {0};
    if (sheet && releases_find(&releases, sheet)) {
        Sheet *in_force = releases_in_force(&releases, sheet, vintage_of_month(12 * 2019), true);
        sheet_free(sheet);
        sheet = in_force;
    }
    releases_free(&releases);
    const TransformSettings settings = {.outliers = size % 2, .default_code = (int)(size % 7)};
    Panel *panel = sheet ? transform_sheet(sheet, &settings, &error) : NULL;
    if (!panel && strncmp(error.message, text.name, strlen(text.name)) != 0)
        abort();
    for (int k = 0; panel && k < panel->n_time * panel->n_series; k++)
        if (isinf(panel->y[k]))
            abort();
    panel_free(panel);
    sheet_free(sheet);
    table_free(&table);
    text_free(&text);
    return 0;
}
