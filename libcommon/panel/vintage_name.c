#include "panel/vintage_name.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

/* A month without its zero follows only an m: 2019-1 is as likely a quarter or a copy's number. */
#define MONTH "([12][0-9]{3})([-_]rev)?([-_m]0[1-9]|[-_m]1[0-2]|m[1-9])"
enum { PART_YEAR = 2, PART_REISSUE, PART_MONTH, PART_DAY, N_PARTS };

static const char HAS_MONTH[] = "(^|[^0-9])" MONTH "([-_][0-3][0-9])?([^0-9]|$)";
static const char IS_MONTHLY[] = "^((fred[-_]?)?md[-_])?" MONTH "([-_]md)?\\.csv$";
static const char IS_QUARTERLY[] = "^((fred[-_]?)?qd[-_]" MONTH "|" MONTH "[-_]qd)\\.csv$";

static bool matches(const char *name, const char *expression, regmatch_t part[N_PARTS])
{
    regex_t pattern;
    if (regcomp(&pattern, expression, REG_EXTENDED | REG_ICASE) != 0)
        return false;
    const bool found = regexec(&pattern, name, N_PARTS, part, 0) == 0;
    regfree(&pattern);
    return found;
}

/* 0 if the month has no such day. */
static int day_in(int month, const char *digits)
{
    const Vintage day = {month, (int)strtol(digits, NULL, 10)};
    return vintage_of_day(vintage_day(day)).month == month ? day.day_of_month : 0;
}

VintageName vintage_name_parse(const char *path)
{
    const char *name = basename(path);
    regmatch_t part[N_PARTS];
    if (!matches(name, HAS_MONTH, part))
        return (VintageName){0};
    const long year = strtol(name + part[PART_YEAR].rm_so, NULL, 10);
    const long month = strtol(name + part[PART_MONTH].rm_so + 1, NULL, 10);
    VintageName vintage = {.vintage = vintage_of_month((int)(12 * year + month - 1)),
                           .reissued = part[PART_REISSUE].rm_so >= 0};
    if (part[PART_DAY].rm_so >= 0)
        vintage.vintage.day_of_month =
            day_in(vintage.vintage.month, name + part[PART_DAY].rm_so + 1);
    if (matches(name, IS_MONTHLY, part))
        vintage.database = DATABASE_MONTHLY;
    else if (matches(name, IS_QUARTERLY, part))
        vintage.database = DATABASE_QUARTERLY;
    return vintage;
}
