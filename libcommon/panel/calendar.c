#include "panel/calendar.h"

#include <time.h>

enum { SECONDS_A_DAY = 24 * 60 * 60 };
enum { DAYS_IN_4_YEARS = 1461, DAYS_IN_400_YEARS = 146097, DAYS_BEFORE_1970 = 719468 };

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

/*
 * By arithmetic, since it is called for every draw. Counted from 1 March of year 0, each century
 * and each year has its leap day last, and every five months have 153 days.
 */
int calendar_month_of(int day)
{
    const long long days = (long long)day + DAYS_BEFORE_1970;
    const long long quarters = 4 * days + 3;
    const long long century = quarters / DAYS_IN_400_YEARS - (quarters % DAYS_IN_400_YEARS < 0);
    const int of_century = (int)(quarters - century * DAYS_IN_400_YEARS) / 4;
    const int year = (4 * of_century + 3) / DAYS_IN_4_YEARS;
    const int of_year = of_century - year * DAYS_IN_4_YEARS / 4;
    return 12 * (100 * (int)century + year) + 2 + (5 * of_year + 2) / 153;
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
