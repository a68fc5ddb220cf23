/* catalogue_recognise, from the catalogues that are built in. */
#include "panel/catalogue.h"

#include "base/include_file.h"
#include "base/memory.h"

#include <string.h>

INCLUDE_FILE(catalogue_fred_md, "pipelines/presets/fred-md.csv");
INCLUDE_FILE(catalogue_fred_qd, "pipelines/presets/fred-qd.csv");

enum { FEWEST_KNOWN = 8 };

/* Empty if the file is unreadable, which the tests rule out. */
static Catalogue built_in(const char *csv)
{
    Text text = {.name = "catalogue", .bytes = memory_format("%s", csv), .size = strlen(csv)};
    Catalogue catalogue = {0};
    Error unused;
    if (!table_parse(&catalogue.table, &text, &unused) ||
        !catalogue_parse(&catalogue, catalogue.table, &unused))
        catalogue_free(&catalogue);
    text_free(&text);
    return catalogue;
}

void catalogue_recognise(Panel *panel, const Names *series_of_file, bool simulated)
{
    Catalogue known =
        built_in(panel_frequency(panel) == QUARTERLY ? catalogue_fred_qd : catalogue_fred_md);
    const int count = catalogue_count(&known, series_of_file);
    const bool recognised = count >= FEWEST_KNOWN && 2 * count > series_of_file->count;
    if (simulated ? count > 0 : recognised)
        catalogue_give_groups(&known, panel);
    if (recognised && !simulated)
        catalogue_give_words(&known, panel);
    catalogue_free(&known);
}
