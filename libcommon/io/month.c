#include "io/month.h"

#include <stdio.h>
#include <time.h>

DateText month_text(int month)
{
    DateText result;
    (void)snprintf(result.text, sizeof result.text, "%04d-%02d", month / 12, month % 12 + 1);
    return result;
}

bool month_parse(const char *text, int *month)
{
    struct tm date = {0};
    const char *rest = strptime(text, "%Y-%m", &date);
    if (rest && *rest)
        rest = strptime(rest, "-%d", &date);
    const int year = date.tm_year + 1900;
    if (!rest || *rest || year < 1000)
        return false;
    *month = 12 * year + date.tm_mon;
    return true;
}
