/* The catalogues that are built in. */
#include "panel/catalogue.h"

#include "base/include_file.h"
#include "base/memory.h"

#include <string.h>

INCLUDE_FILE(catalogue_fred_md, "pipelines/presets/fred-md.csv");
INCLUDE_FILE(catalogue_fred_qd, "pipelines/presets/fred-qd.csv");

enum { FEWEST_KNOWN = 8 };

/* Empty if the file is unreadable, which the tests rule out. */
static Catalogue built_in(int frequency)
{
    const char *csv = frequency == QUARTERLY ? catalogue_fred_qd : catalogue_fred_md;
    Text text = {.name = "catalogue", .bytes = memory_format("%s", csv), .size = strlen(csv)};
    Catalogue catalogue = {0};
    Error unused;
    if (!table_parse(&catalogue.table, &text, &unused) ||
        !catalogue_parse(&catalogue, catalogue.table, &unused))
        catalogue_free(&catalogue);
    text_free(&text);
    return catalogue;
}

static bool is_recognised(int listed, const Names *series_of_file)
{
    return listed >= FEWEST_KNOWN && 2 * listed > series_of_file->count;
}

bool catalogue_knows(const Names *series_of_file, int frequency)
{
    Catalogue known = built_in(frequency);
    const bool recognised = is_recognised(catalogue_count(&known, series_of_file), series_of_file);
    catalogue_free(&known);
    return recognised;
}

bool *catalogue_known_series(const Names *series_of_file, int frequency)
{
    Catalogue known = built_in(frequency);
    bool *listed = NEW(bool, series_of_file->count);
    const bool recognised = is_recognised(catalogue_count(&known, series_of_file), series_of_file);
    for (int i = 0; recognised && i < series_of_file->count; i++)
        listed[i] = catalogue_count(&known, &(Names){&series_of_file->items[i], 1}) > 0;
    catalogue_free(&known);
    return listed;
}

void catalogue_recognise(Panel *panel, const Names *series_of_file, bool simulated)
{
    Catalogue known = built_in(panel_frequency(panel));
    const int count = catalogue_count(&known, series_of_file);
    const bool recognised = is_recognised(count, series_of_file);
    if (simulated ? count > 0 : recognised)
        catalogue_give_groups(&known, panel);
    if (recognised && !simulated)
        catalogue_give_words(&known, panel);
    catalogue_free(&known);
}
