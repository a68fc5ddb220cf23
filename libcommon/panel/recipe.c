#include "panel/recipe.h"

#include "base/memory.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_DELAY = 120 };

static const struct {
    const char *name;
    int tcode;
    bool yearly;
} TRANSFORMATIONS[] = {
    {"level", TCODE_LEVEL, false},
    {"diff", TCODE_DIFFERENCE, false},
    {"diff2", TCODE_SECOND_DIFFERENCE, false},
    {"log", TCODE_LOG, false},
    {"dlog", TCODE_GROWTH, false},
    {"dlog2", TCODE_GROWTH_CHANGE, false},
    {"dpct", TCODE_PERCENT_CHANGE, false},
    {"yoy", TCODE_GROWTH, true},
};

static bool read_transformation(char *text, Recipe *recipe, Error *error)
{
    char *star = strchr(text, '*');
    if (star) {
        *star = '\0';
        if (!number_parse(text, DECIMAL_POINT, &recipe->multiplier) ||
            !isnormal(recipe->multiplier))
            return FAIL(error, "\"%s\" is no multiplier; give a number other than 0", text);
        text = star + 1;
    }
    for (size_t k = 0; k < COUNT_OF(TRANSFORMATIONS); k++)
        if (strcasecmp(text, TRANSFORMATIONS[k].name) == 0) {
            recipe->tcode = TRANSFORMATIONS[k].tcode;
            recipe->yearly = TRANSFORMATIONS[k].yearly;
            return true;
        }
    return FAIL(error,
                "\"%s\" is no transformation; use level, diff, diff2, log, dlog, dlog2, dpct or "
                "yoy, as in GDPC1=400*dlog",
                text);
}

static bool read_qualifier(const char *text, Recipe *recipe, Error *error)
{
    static const char delay[] = "delay=";
    double months;
    if (strcasecmp(text, "stock") == 0)
        recipe->aggregation = AGGREGATION_STOCK;
    else if (strcasecmp(text, "average") == 0 || strcasecmp(text, "flow") == 0)
        recipe->aggregation = AGGREGATION_AVERAGE;
    else if (strcasecmp(text, "quarterly") == 0)
        recipe->frequency = QUARTERLY;
    else if (strcasecmp(text, "monthly") == 0)
        recipe->frequency = MONTHLY;
    else if (strcasecmp(text, "weekly") == 0)
        recipe->frequency = WEEKLY;
    else if (strncasecmp(text, delay, strlen(delay)) == 0 &&
             number_parse(text + strlen(delay), DECIMAL_POINT, &months) && months >= 1 &&
             months <= LONGEST_DELAY && months == floor(months))
        recipe->delay = (int)months;
    else
        return FAIL(error,
                    "\"%s\" cannot follow a comma; use stock, average, flow, quarterly, monthly, "
                    "weekly, or delay=N with 1 to %d months",
                    text, LONGEST_DELAY);
    return true;
}

bool recipe_parse(const char *text, Recipe *recipe, Error *error)
{
    *recipe = RECIPE_DEFAULTS;
    char *rest = recipe->name = memory_format("%s", text);
    char *transformation = strsep(&rest, ",");
    recipe->optional = series_strip_optional(strsep(&transformation, "="));
    bool ok = !transformation || read_transformation(transformation, recipe, error);
    while (ok && rest)
        ok = read_qualifier(strsep(&rest, ","), recipe, error);
    return ok;
}

bool recipes_name_any(const Names *recipes, const Names *series)
{
    bool found = false;
    for (int k = 0; !found && k < recipes->count; k++) {
        Recipe recipe;
        Error unused;
        found = recipe_parse(recipes->items[k], &recipe, &unused) &&
                series_find(series, recipe.name) >= 0;
        free(recipe.name);
    }
    return found;
}
