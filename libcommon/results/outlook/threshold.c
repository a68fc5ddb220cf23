#include "results/outlook/threshold.h"

#include "base/memory.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Ends `text` at the last of these characters, and returns what followed; NULL if it has none. */
static char *cut_at_last(char *text, const char *marks, char *found)
{
    for (char *c = text + strlen(text); c-- > text;)
        if (strchr(marks, *c)) {
            *found = *c;
            *c = '\0';
            return c + 1;
        }
    return NULL;
}

static char *trimmed(char *text)
{
    for (size_t end = strlen(text); end > 0 && text[end - 1] == ' ';)
        text[--end] = '\0';
    return text + strspn(text, " ");
}

/* Without a name, a rate's level is meant; but GDP<1 and OIL>100 would differ. */
static bool find_measure(Threshold *threshold, const char *name, const Panel *panel, Error *error)
{
    if (!name && !measure_is_relative(panel, threshold->series))
        name = measure_name(panel, threshold->series, MEASURE_LEVEL);
    const char *series = panel->series.items[threshold->series];
    Names known = {0};
    for (Measure measure = 0; measure < N_MEASURES; measure++)
        if (measure_applies(panel, threshold->series, QUARTERLY, measure) ||
            measure_applies(panel, threshold->series, YEARLY, measure))
            names_add(&known, measure_name(panel, threshold->series, measure));
    char *listed = names_join(&known, ", ");
    const bool ok =
        name ? names_find(&known, name) >= 0 ||
                   FAIL(error, "%s has no measure \"%s\"; give one of %s", series, name, listed)
             : FAIL(error, "names no measure; write %s:MEASURE, with one of %s", series, listed);
    if (ok)
        threshold->measure = measure_named(panel, threshold->series, name);
    free(listed);
    names_free(&known);
    return ok;
}

/* "<=" is taken for "<", and "1%" for 1. */
static bool read_bound(char *text, double *bound)
{
    const char *number = trimmed(text + (*text == '='));
    return number_parse_start(number, strlen(number) - number_is_percentage(number), DECIMAL_POINT,
                              bound) &&
           isfinite(*bound);
}

bool threshold_parse(Threshold *threshold, const char *text, const Panel *panel, Error *error)
{
    char *name = memory_format("%s", text), sign = 0;
    char *bound = cut_at_last(name, "<>", &sign);
    char *measure = bound ? cut_at_last(name, ":", &(char){0}) : NULL;
    threshold->above = sign == '>';
    const bool ok = ((bound && read_bound(bound, &threshold->bound)) ||
                     FAIL(error, "cannot be read; write SERIES:MEASURE, < or >, and a number, as "
                                 "'GDP:growth<1'")) &&
                    series_require(&panel->series, trimmed(name), &threshold->series, error) &&
                    find_measure(threshold, measure ? trimmed(measure) : NULL, panel, error);
    free(name);
    return ok || FAIL_IN(error, "--threshold %s", text);
}

bool thresholds_check(const Names *texts, const Panel *panel, Error *error)
{
    for (int k = 0; k < texts->count; k++)
        if (!threshold_parse(&(Threshold){0}, texts->items[k], panel, error))
            return false;
    return true;
}
