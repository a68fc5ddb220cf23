#include "panel/delay.h"

#include "panel/calendar.h"
#include "panel/panel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static DelayUnit read_unit(const char *word)
{
    if (*word && strncasecmp(word, "days", strlen(word)) == 0)
        return DELAY_DAYS;
    return *word && strncasecmp(word, "months", strlen(word)) == 0 ? DELAY_MONTHS : DELAY_NONE;
}

bool delay_parse(const char *text, DelayUnit unit, Delay *delay)
{
    char *word;
    const double count = strtod(text, &word);
    if (word == text || count != floor(count))
        return false;
    word += strspn(word, " ");
    if (*word)
        unit = read_unit(word);
    const bool in_range = unit == DELAY_DAYS
                              ? count >= DELAY_FEWEST_DAYS && count <= DELAY_MOST_DAYS
                              : unit == DELAY_MONTHS && count >= 0 && count <= DELAY_MOST_MONTHS;
    if (in_range)
        *delay = (Delay){unit, (int)count};
    return in_range;
}

/* GDP's first estimate comes near the end of the next month, so the month after that has it. */
Delay delay_usual(int frequency)
{
    return (Delay){DELAY_MONTHS, frequency == QUARTERLY ? 2 : 1};
}

int delay_release(Delay delay, int end)
{
    if (delay.unit != DELAY_MONTHS)
        return end + delay.count;
    return calendar_first_day(calendar_month_of(end) + delay.count + 1) - 1;
}

int delay_last_end(Delay delay, int day)
{
    if (delay.unit != DELAY_MONTHS)
        return day - delay.count;
    return calendar_first_day(calendar_month_of(day + 1) - delay.count) - 1;
}
