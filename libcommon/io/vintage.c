#include "io/vintage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SECONDS_A_DAY = 24 * 60 * 60 };

Vintage vintage_of_day(int day)
{
    struct tm date;
    gmtime_r(&(time_t){(time_t)day * SECONDS_A_DAY}, &date);
    return (Vintage){12 * (date.tm_year + 1900) + date.tm_mon, date.tm_mday};
}

Vintage vintage_of_month(int month)
{
    return (Vintage){.month = month};
}

int vintage_day(Vintage vintage)
{
    /* A month's last day is day 0 of the next. */
    struct tm date = {.tm_year = vintage.month / 12 - 1900,
                      .tm_mon = vintage.month % 12 + !vintage.day_of_month,
                      .tm_mday = vintage.day_of_month};
    return (int)(timegm(&date) / SECONDS_A_DAY);
}

int vintage_compare(Vintage first, Vintage second)
{
    return vintage_day(first) - vintage_day(second);
}

DateText vintage_text(Vintage vintage)
{
    DateText result = month_text(vintage.month);
    const size_t length = strlen(result.text);
    if (vintage.day_of_month)
        (void)snprintf(result.text + length, sizeof result.text - length, "-%02d",
                       vintage.day_of_month);
    return result;
}

bool vintage_parse(const char *text, Vintage *vintage)
{
    Vintage read = {0};
    if (!month_parse(text, &read.month))
        return false;
    const char *last_dash = strrchr(text, '-');
    if (last_dash != strchr(text, '-'))
        read.day_of_month = (int)strtol(last_dash + 1, NULL, 10);
    if (vintage_of_day(vintage_day(read)).month != read.month)
        return false;
    *vintage = read;
    return true;
}
