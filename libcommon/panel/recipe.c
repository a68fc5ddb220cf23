#include "panel/recipe.h"

#include "base/memory.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static const char *const FORM_NAMES[] = {
    [FORM_GROWTH] = "growth",
    [FORM_ANNUALISED_GROWTH] = "annualised-growth",
    [FORM_YEARLY_GROWTH] = "yearly-growth",
    [FORM_YEAR_TO_DATE] = "year-to-date",
};

void recipe_set_form(Recipe *recipe, Form form)
{
    recipe->form = form;
    if (!form_is_growth(form))
        return;
    recipe->tcode = TCODE_GROWTH;
    recipe->yearly = form == FORM_YEARLY_GROWTH;
}

/* A point matches any punctuation in a name, and means nothing to a recipe or a shell. */
char *recipe_flag(const char *name, Form form)
{
    char *plain = memory_format("%s", name);
    for (char *c = plain; (c = strpbrk(c, ",='?"));)
        *c = '.';
    char *flag = memory_format("--series '%s=%s'", plain, FORM_NAMES[form]);
    free(plain);
    return flag;
}

/* FORM_LEVEL if the text names no other. */
static Form find_form(const char *text)
{
    for (Form form = FORM_GROWTH; form <= FORM_YEAR_TO_DATE; form++)
        if (strcasecmp(text, FORM_NAMES[form]) == 0)
            return form;
    return strcasecmp(text, "annualized-growth") == 0 ? FORM_ANNUALISED_GROWTH : FORM_LEVEL;
}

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
    recipe_set_form(recipe, find_form(text));
    return recipe->form ||
           FAIL(error,
                "\"%s\" is no transformation; use level, diff, diff2, log, dlog, dlog2, dpct or "
                "yoy, as in GDP=400*dlog, or for values that are such already, growth, "
                "annualised-growth, yearly-growth or year-to-date",
                text);
}

static bool read_delay(const char *text, Delay *delay)
{
    return delay_parse(text, DELAY_MONTHS, delay) &&
           (delay->unit == DELAY_DAYS || delay->count > 0);
}

static bool read_qualifier(const char *text, Recipe *recipe, Error *error)
{
    static const char delay[] = "delay=";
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
    else if (find_form(text) == FORM_YEAR_TO_DATE && form_is_growth(recipe->form))
        return FAIL(error, "growth cannot be summed from January; for the growth of such a sum on "
                           "a year before, give yearly-growth alone");
    else if (find_form(text) == FORM_YEAR_TO_DATE)
        recipe->form = FORM_YEAR_TO_DATE;
    else if (strncasecmp(text, delay, strlen(delay)) != 0 ||
             !read_delay(text + strlen(delay), &recipe->delay))
        return FAIL(error,
                    "\"%s\" cannot follow a comma; use stock, average, flow, quarterly, monthly, "
                    "weekly, year-to-date, or delay=N with 1 to %d months, or in days as delay=45d",
                    text, DELAY_MOST_MONTHS);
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
