/* Months as options and file names give them. A month is 12 * year + (0 for January). */
#ifndef RAGGED_IO_MONTH_H
#define RAGGED_IO_MONTH_H

#include <stdbool.h>

/* Returned by value, for use in a call: printf("%s", month_text(month).text). */
typedef struct {
    char text[16];
} DateText;

/* 2020-04 */
DateText month_text(int month);

/* Reads YYYY-MM, or YYYY-MM-DD without regard to the day. */
bool month_parse(const char *text, int *month);

#endif
