#include "panel/anchors.h"

#include "io/settings.h"

/* From McCracken and Ng (2016). The Fed's archive no longer has "S&P: indust". */
static const char *const PAPER_ANCHORS =
    "[\"USGOOD\", \"T10YFFM\", \"CUSR0000SAC\", \"AAA\", \"GS5\", \"IPCONGD\","
    " [\"S&P: indust\", \"S&P 500\"], \"EXSZUSx\"]";

json_t *anchors_in_force(json_t *setting)
{
    return setting ? json_incref(setting) : json_loads(PAPER_ANCHORS, 0, NULL);
}

bool anchor_names(const json_t *entry, Names *names)
{
    return settings_names(entry, names) && names->count > 0;
}
