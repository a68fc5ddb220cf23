#include "panel/calendar.h"

#include <time.h>

enum { SECONDS_A_DAY = 24 * 60 * 60 };

static struct tm split(int day)
{
    const time_t seconds = (time_t)day * SECONDS_A_DAY;
    struct tm date;
    gmtime_r(&seconds, &date);
    return date;
}

int calendar_day(int year, int month, int day)
{
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    return (int)(timegm(&date) / SECONDS_A_DAY);
}

bool calendar_is_date(int year, int month, int day)
{
    return year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= 31 &&
           split(calendar_day(year, month, day)).tm_mday == day;
}

int calendar_month_of(int day)
{
    const struct tm date = split(day);
    return 12 * (date.tm_year + 1900) + date.tm_mon;
}

int calendar_first_day(int month)
{
    return calendar_day(month / 12, month % 12 + 1, 1);
}

DateText calendar_day_text(int day)
{
    const struct tm date = split(day);
    DateText result;
    (void)strftime(result.text, sizeof result.text, "%F", &date);
    return result;
}

DateText calendar_month_text(int day)
{
    return month_text(calendar_month_of(day));
}
