#include "results/vintage_folders.h"

#include "base/memory.h"
#include "io/file.h"

#include <stdlib.h>
#include <string.h>

int vintage_folder_compare(Vintage first, Vintage second)
{
    const int order = vintage_compare(first, second);
    return order ? order : first.day_of_month - second.day_of_month;
}

static int in_order(const void *a, const void *b)
{
    return vintage_folder_compare(*(const Vintage *)a, *(const Vintage *)b);
}

Vintage *vintage_folders_list(const char *folder, int *count)
{
    Names names = {0};
    *count = 0;
    if (!file_list(folder, "[0-9]*", &names))
        return NULL;
    Vintage *vintages = NEW(Vintage, names.count + 1);
    for (int i = 0; i < names.count; i++)
        *count += vintage_parse(names.items[i], &vintages[*count]) &&
                  strcmp(names.items[i], vintage_text(vintages[*count]).text) == 0;
    qsort(vintages, *count, sizeof *vintages, in_order);
    names_free(&names);
    return vintages;
}
