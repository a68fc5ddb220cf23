#include "panel/series_set.h"

#include "base/memory.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <stdlib.h>
#include <string.h>

static bool is_quarterly_growth(const Panel *panel, int series)
{
    return panel_series_frequency(panel, series) == QUARTERLY &&
           panel->tcode[series] == TCODE_GROWTH;
}

static bool belongs(const Panel *panel, const Targets *targets, const char *name, int series)
{
    const bool target = targets_find(targets, series) >= 0;
    return strcmp(name, "all") == 0 ||
           (strcmp(name, "quarterly") == 0 && panel->frequency[series] == QUARTERLY) ||
           (strcmp(name, "target") == 0 && target) ||
           (strcmp(name, "growth-target") == 0 && target && is_quarterly_growth(panel, series)) ||
           series_names_match(panel_group(panel, series), name);
}

bool series_set_is_exception(const Panel *panel, const char *name)
{
    char *bare = memory_format("%s", name);
    (void)series_strip_optional(bare);
    const bool is_exception = *bare == '-' && names_find(&panel->series, bare) < 0;
    free(bare);
    return is_exception;
}

bool series_set_add(const Panel *panel, const Targets *targets, const char *name, bool *chosen,
                    Error *error)
{
    char *text = memory_format("%s", name);
    bool ok = series_strip_optional(text);
    const bool excepted = series_set_is_exception(panel, name);
    const char *bare = text + excepted;
    const int series = panel_find_series(panel, bare);
    for (int i = 0; i < panel->n_series; i++)
        if (series >= 0 ? i == series : belongs(panel, targets, bare, i)) {
            chosen[i] = !excepted;
            ok = true;
        }
    const char *nearest = ok ? NULL : names_nearest(&panel->series, bare);
    if (nearest)
        error_set(error, "the panel has no series or group %s; did you mean %s?", bare, nearest);
    else if (!ok)
        error_set(error, "the panel has no series or group %s; write \"%s?\" if it may be absent",
                  bare, text);
    free(text);
    return ok;
}
