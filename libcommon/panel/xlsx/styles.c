#include "panel/xlsx/styles.h"

#include "base/memory.h"
#include "panel/calendar.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SECONDS_A_DAY = 24 * 60 * 60, FALSE_LEAP_DAY = 60 };

/* The formats that a file need not spell out. Those from 27 on are East Asian and Thai. */
static Shown built_in(long id)
{
    static const int dates[][2] = {{14, 17}, {22, 22}, {27, 31}, {34, 36},
                                   {50, 58}, {71, 74}, {77, 77}, {81, 81}};
    for (size_t k = 0; k < COUNT_OF(dates); k++)
        if (id >= dates[k][0] && id <= dates[k][1])
            return SHOWN_AS_DATE;
    return id == 9 || id == 10 ? SHOWN_AS_PERCENTAGE : SHOWN_AS_NUMBER;
}

/* By the first section of a code such as [$-409]mmm\-yy;@, less its literal text. */
static Shown spelt_out(const char *code)
{
    bool has[128] = {false};
    for (const char *c = code; *c && *c != ';'; c += *c != '\0') {
        if (*c == '"' || *c == '[')
            c = strchrnul(c + 1, *c == '[' ? ']' : '"');
        else if (strchr("\\_*", *c))
            c++;
        else if (isascii(*c))
            has[tolower(*c)] = true;
    }
    if (has['0'] || has['#'] ? has['y'] : has['y'] || has['m'] > (has['h'] || has['s']))
        return SHOWN_AS_DATE;
    return has['%'] ? SHOWN_AS_PERCENTAGE : SHOWN_AS_NUMBER;
}

typedef struct {
    Styles *styles;
    json_t *formats; /* how each that the file spells out is shown, by its id */
} Reader;

static bool on_start(void *context, const Element *element, Error *error)
{
    (void)error;
    Reader *reader = context;
    Styles *styles = reader->styles;
    const char *id = element_attribute(element, "numFmtId");
    if (element_is(element, "numFmts", "numFmt"))
        json_object_set_new(reader->formats, id,
                            json_integer(spelt_out(element_attribute(element, "formatCode"))));
    if (!element_is(element, "cellXfs", "xf"))
        return true;
    if (styles->count == styles->capacity) {
        styles->capacity = 2 * styles->count + 64;
        styles->shown = memory_resize(styles->shown, styles->capacity, sizeof(Shown));
    }
    const json_t *own = json_object_get(reader->formats, id);
    styles->shown[styles->count++] =
        own ? (Shown)json_integer_value(own) : built_in(strtol(id, NULL, 10));
    return true;
}

bool styles_read(Styles *styles, Package *package, const char *part, Error *error)
{
    Reader reader = {styles, json_object()};
    const bool ok = package_read(package, part, (PartReader){on_start, NULL, &reader}, error);
    json_decref(reader.formats);
    return ok;
}

/* Excel takes 1900 for a leap year, so its first two months count from a day later. */
static bool show_date(const Styles *styles, double value, NumberText *shown)
{
    const double seconds = round(value * SECONDS_A_DAY), serial = floor(seconds / SECONDS_A_DAY);
    const double day = styles->from_1904 ? calendar_day(1904, 1, 1) + serial
                                         : calendar_day(1899, 12, 30) + serial +
                                               (serial > 0 && serial < FALSE_LEAP_DAY);
    if (day < CALENDAR_FIRST_DAY || day > CALENDAR_LAST_DAY)
        return false;
    const int minutes = (int)(seconds - serial * SECONDS_A_DAY) / 60;
    char *end = stpcpy(shown->text, calendar_day_text((int)day).text);
    if (minutes)
        (void)sprintf(end, " %02d:%02d", minutes / 60, minutes % 60);
    return true;
}

NumberText styles_show(const Styles *styles, size_t style, double value)
{
    const Shown kind = style < styles->count ? styles->shown[style] : SHOWN_AS_NUMBER;
    NumberText shown;
    if (kind == SHOWN_AS_DATE && show_date(styles, value, &shown))
        return shown;
    if (kind == SHOWN_AS_PERCENTAGE) {
        (void)snprintf(shown.text, sizeof shown.text, "%.15g%%", 100 * value);
        return shown;
    }
    /* Excel writes 2015.1 as 2015.0999999999999, which would be no date. */
    (void)snprintf(shown.text, sizeof shown.text, "%.15g", value);
    if (strtod(shown.text, NULL) != value)
        (void)snprintf(shown.text, sizeof shown.text, "%.17g", value);
    return shown;
}
