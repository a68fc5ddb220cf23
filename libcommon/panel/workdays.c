#include "panel/workdays.h"

#include "panel/calendar.h"
#include "panel/panel.h"

enum { FEBRUARY = 1, MARCH, APRIL };

/* Days before Easter Sunday. */
enum { GOOD_FRIDAY = 2, SHROVE_TUESDAY = 47 };

static const double MEAN_WEEKDAYS = 365.2425 / 12 * 5 / 7;

/* Day 0 was a Thursday. */
static int days_since_sunday(int day)
{
    return ((day + 4) % 7 + 7) % 7;
}

/* The Sunday after the paschal full moon, which the Gregorian calendar finds from the epact. */
static int easter_sunday(int year)
{
    const int golden = year % 19 + 1, century = year / 100 + 1;
    const int solar = 3 * century / 4 - 12, lunar = (8 * century + 5) / 25 - 5;
    int epact = ((11 * golden + 20 + lunar - solar) % 30 + 30) % 30;
    epact += epact == 24 || (epact == 25 && golden > 11);
    const int of_march = epact > 23 ? 74 - epact : 44 - epact;
    const int full_moon = calendar_first_day(MONTHLY * year + MARCH) + of_march - 1;
    return full_moon + 7 - days_since_sunday(full_moon);
}

static int feast_term(int month, int days_before_easter, int usual_month)
{
    const int day = easter_sunday(month / MONTHLY) - days_before_easter;
    if (calendar_month_of(day) % MONTHLY != MARCH)
        return 0;
    return (month % MONTHLY == MARCH) - (month % MONTHLY == usual_month);
}

Workdays workdays_of(int frequency, int period)
{
    const int months = MONTHLY / frequency;
    Workdays workdays = {0};
    for (int month = period * months; month < (period + 1) * months; month++) {
        const int end = calendar_first_day(month + 1);
        for (int day = calendar_first_day(month); day < end; day++)
            workdays.term[WORKDAYS_WEEKDAYS] += days_since_sunday(day) % 6 != 0;
        workdays.term[WORKDAYS_WEEKDAYS] -= MEAN_WEEKDAYS;
        workdays.term[WORKDAYS_EASTER] += feast_term(month, GOOD_FRIDAY, APRIL);
        workdays.term[WORKDAYS_CARNIVAL] += feast_term(month, SHROVE_TUESDAY, FEBRUARY);
    }
    return workdays;
}

double workdays_effect(const double *effects, int frequency, int period)
{
    const Workdays workdays = workdays_of(frequency, period);
    double effect = 0;
    for (int k = 0; k < WORKDAYS_TERMS; k++)
        effect += effects[k] * workdays.term[k];
    return effect;
}
