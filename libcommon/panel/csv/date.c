#include "panel/csv/date.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FIELDS = 3,
    SERIAL_DIGITS = 5,
    SERIAL_OF_1970 = 25569, /* spreadsheets count days from 1899-12-30 */
};

/* A run of digits or of letters. */
typedef struct {
    const char *text;
    size_t length;
} Field;

/*
 * One letter for each field: Y 1959, y 59, m 01, b Jan, d 31, q a quarter's number, r the same in
 * Roman numerals, M and Q themselves (or T or K, for a quarter in other languages), and N a date in
 * a single number. A range of months is dated by its last.
 */
static const char *const FORMS[] = {"Ymd", "Ym",  "mY",  "YMm", "YQq", "QqY", "qQY", "qQy", "Qqy",
                                    "YqQ", "Yr",  "rY",  "rQY", "bY",  "by",  "Yb",  "yb",  "dbY",
                                    "dby", "bdY", "bdy", "Ybd", "bbY", "bby", "Ybb", "N"};

static const char *const ORDERED_FORMS[ORDERS][2] = {{"mdY", "mdy"}, {"dmY", "dmy"}};

static bool is_time_of_day(const char *text)
{
    const size_t hour = strspn(text + 1, DIGITS);
    return (*text == ' ' || *text == 'T') && hour >= 1 && hour <= 2 && text[1 + hour] == ':';
}

static size_t field_length(const char *text)
{
    size_t length = 0;
    while (isalpha((unsigned char)text[length]) || (text[length] == '\xC3' && text[length + 1]))
        length += text[length] == '\xC3' ? 2 : 1; /* accented letters */
    return length ? length : strspn(text, DIGITS);
}

/* The length of the first of the words that the text starts with, or 0. They end in NULL. */
static size_t prefix_length(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (strncasecmp(text, *words, strlen(*words)) == 0)
            return strlen(*words);
    return 0;
}

/* Besides punctuation: dashes, "de" in "mayo de 1959", and East Asian year, month and day. */
static size_t separator_length(const char *text)
{
    static const char *const words[] = {" de ",   " to ", "\u00A0", "\u2013", "\u00BA",
                                        "\u00B0", "年",   "月",     "日",     "년",
                                        "월",     "일",   NULL};
    const size_t length = *text == ' ' || !isascii(*text) ? prefix_length(text, words) : 0;
    return length ? length : strchr("-/.,:_' ", *text) != NULL;
}

/* As in 1st or 1er. */
static bool is_ordinal_ending(Field field)
{
    static const char *const endings[] = {"st", "nd", "rd", "th", "er", NULL};
    return prefix_length(field.text, endings) == field.length;
}

/* Whether all that is left says "provisional" or the like, as do *, p/, (r) and [e]. */
static bool is_mark(const char *text)
{
    static const char *const words[] = {"provisional", "preliminary", "revised", "prov", "prel",
                                        "est",         "p",           "r",       "e",    NULL};
    const char *word = text + strspn(text, "*(["), *end = word + prefix_length(word, words);
    return (end > word || *text == '*') && !end[strspn(end, "*)]/.")];
}

/* The number of fields; 0 if the cell cannot be a date. Sets `rest` to its time or its mark. */
static int split_fields(const char *cell, Field *fields, const char **rest)
{
    *rest = "";
    const size_t whole = strspn(cell, DIGITS);
    const char *fraction = cell + whole + 1;
    if (whole && (cell[whole] == '.' || cell[whole] == ',') &&
        !fraction[strspn(fraction, DIGITS)]) {
        fields[0] = (Field){cell, whole}; /* 21581.0 is a date, but 1959.1 is only a number */
        return fraction[strspn(fraction, "0")] ? 0 : 1;
    }
    int count = 0;
    while (*cell && !is_time_of_day(cell) && !(count > 0 && is_mark(cell))) {
        const Field field = {cell, field_length(cell)};
        if (field.length == 0) {
            if (count == 0 || !separator_length(cell))
                return 0;
            cell += separator_length(cell);
            continue;
        }
        if (count == 0 || !isdigit((unsigned char)cell[-1]) || !is_ordinal_ending(field)) {
            if (count == MOST_FIELDS)
                return 0;
            fields[count++] = field;
        }
        cell += field.length;
    }
    *rest = cell;
    return count;
}

/* From 1; 0 if the field is not three or more letters of a month's name. */
static int month_named(Field field)
{
    static const char *const names[12][9] = {
        {"January", "Januar", "Jänner", "janvier", "enero", "gennaio", "janeiro", "januari"},
        {"February", "Februar", "février", "febrero", "febbraio", "fevereiro", "februari"},
        {"March", "März", "Mrz", "mars", "marzo", "março", "maart", "mrt"},
        {"April", "avril", "abril", "aprile"},
        {"May", "Mai", "mayo", "maggio", "maio", "mei"},
        {"June", "Juni", "juin", "junio", "giugno", "junho"},
        {"July", "Juli", "juillet", "julio", "luglio", "julho"},
        {"August", "août", "agosto", "augustus"},
        {"September", "septembre", "septiembre", "settembre", "setembro", "setiembre"},
        {"October", "Oktober", "octobre", "octubre", "ottobre", "outubro"},
        {"November", "novembre", "noviembre", "novembro"},
        {"December", "Dezember", "décembre", "diciembre", "dicembre", "dezembro"},
    };
    for (int month = 0; field.length >= 3 && !isdigit((unsigned char)*field.text) && month < 12;
         month++)
        for (const char *const *name = names[month]; *name; name++)
            if (strncasecmp(field.text, *name, field.length) == 0)
                return month + 1;
    return 0;
}

static bool is_quarter_word(Field field)
{
    static const char *const words[] = {"Qtr", "Quarter", "Quartal", "Trimestre"};
    for (size_t k = 0; k < COUNT_OF(words); k++)
        if (field.length >= 3 && strncasecmp(field.text, words[k], field.length) == 0)
            return true;
    return false;
}

/* 0 if the field is not I, II, III or IV. */
static int roman_quarter(Field field)
{
    static const char *const numerals[] = {"I", "II", "III", "IV"};
    for (int k = 0; k < 4; k++)
        if (field.length == strlen(numerals[k]) &&
            strncmp(field.text, numerals[k], field.length) == 0)
            return k + 1;
    return 0;
}

static bool read_number(Field field, size_t fewest_digits, size_t most_digits, int *value)
{
    if (!isdigit((unsigned char)*field.text) || field.length < fewest_digits ||
        field.length > most_digits)
        return false;
    *value = (int)strtol(field.text, NULL, 10);
    return true;
}

static bool read_single_number(Field field, Date *date)
{
    int n;
    if (read_number(field, SERIAL_DIGITS, SERIAL_DIGITS, &n)) {
        const int month = calendar_month_of(n - SERIAL_OF_1970);
        const int day = n - SERIAL_OF_1970 - calendar_first_day(month) + 1;
        *date = (Date){.year = month / 12, .month = month % 12 + 1, .day = day, .form = "S"};
    } else if (read_number(field, 6, 6, &n)) {
        *date = (Date){.year = n / 100, .month = n % 100, .day = 1, .form = "Ym"};
    } else if (read_number(field, 8, 8, &n)) {
        *date = (Date){.year = n / 10000, .month = n / 100 % 100, .day = n % 100, .form = "Ymd"};
    } else {
        return false;
    }
    return true;
}

static bool read_field(Field field, char meaning, Date *date)
{
    switch (meaning) {
    case 'Y':
        return read_number(field, 4, 4, &date->year);
    case 'y':
        date->short_year = true;
        return read_number(field, 2, 2, &date->year);
    case 'm':
        return read_number(field, 1, 2, &date->month);
    case 'b':
        date->month = month_named(field);
        return date->month > 0;
    case 'd':
        return read_number(field, 1, 2, &date->day);
    case 'q':
        date->month = 3 * (field.text[field.length - 1] - '0'); /* its last, as in FRED-QD */
        return field.length == 1 || (field.length == 2 && *field.text == '0');
    case 'r':
        date->month = 3 * roman_quarter(field);
        return date->month > 0;
    case 'N':
        return read_single_number(field, date);
    case 'Q':
        return is_quarter_word(field) ||
               (field.length == 1 && strchr("QTK", toupper((unsigned char)*field.text)));
    default:
        return field.length == 1 && toupper((unsigned char)*field.text) == meaning;
    }
}

static bool read_form(const Field *fields, int count, const char *form, Date *date)
{
    *date = (Date){.day = 1, .form = form};
    if (strlen(form) != (size_t)count)
        return false;
    for (int i = 0; i < count; i++)
        if (!read_field(fields[i], form[i], date))
            return false;
    if (date->short_year)
        date->year += 2000;
    return date->year >= 1000 && calendar_is_date(date->year, date->month, date->day);
}

/* As T23:00:00Z, or 23:00:00+00:00 after a space. */
static void read_time(const char *text, Date *date)
{
    char *rest;
    const long hour = strtol(text + 1, &rest, 10), minute = strtol(rest + 1, &rest, 10);
    rest += strspn(rest, DIGITS ":. ");
    date->minutes = minute >= 0 && minute < 60 ? (int)(60 * hour + minute) : 0;
    date->in_utc = prefix_length(rest, (const char *const[]){"Z", "UTC", "GMT", "+00", NULL}) > 0;
}

bool date_parse(const char *cell, Order order, Date *date)
{
    Field fields[MOST_FIELDS];
    const char *rest;
    const int count = split_fields(cell, fields, &rest);
    bool ok = false;
    for (size_t i = 0; !ok && i < COUNT_OF(FORMS); i++)
        ok = read_form(fields, count, FORMS[i], date);
    ok = ok || read_form(fields, count, ORDERED_FORMS[order][0], date) ||
         read_form(fields, count, ORDERED_FORMS[order][1], date);
    if (ok && *rest && is_time_of_day(rest))
        read_time(rest, date);
    return ok;
}

bool date_may_count_quarters(const Date *date)
{
    return date->month <= 4 && (strcmp(date->form, "Ym") == 0 || strcmp(date->form, "mY") == 0);
}

bool date_is_readable(const char *cell)
{
    Date date;
    return date_parse(cell, MONTH_FIRST, &date) || date_parse(cell, DAY_FIRST, &date);
}

bool date_is_written(const char *cell)
{
    return !number_is_present(cell) && date_is_readable(cell);
}

bool date_is_year(const char *cell)
{
    return (*cell == '1' || *cell == '2') && strspn(cell, DIGITS) == 4 &&
           (!cell[4] || strcmp(cell + 4, ".0") == 0 || strcmp(cell + 4, ",0") == 0);
}

Grain date_grain(const char *cell)
{
    Date date;
    if (date_is_year(cell))
        return GRAIN_YEAR;
    return strpbrk(cell, "QqTtKkI") && date_parse(cell, MONTH_FIRST, &date) &&
                   strpbrk(date.form, "qr")
               ? GRAIN_QUARTER
               : GRAIN_FINE;
}

YearPart date_year_part(const char *cell, Grain numbers)
{
    static const char *const whole_year[] = {"M13", "Q05", "A01", "Annual", "Year"};
    for (size_t k = 0; k < COUNT_OF(whole_year); k++)
        if (strcasecmp(cell, whole_year[k]) == 0)
            return (YearPart){GRAIN_YEAR, 12};
    Field fields[MOST_FIELDS];
    const char *rest;
    const int count = split_fields(cell, fields, &rest);
    if ((count == 1 || count == 2) && month_named(fields[0]) && month_named(fields[count - 1]))
        return (YearPart){GRAIN_FINE, month_named(fields[count - 1])};
    if (count == 1 && roman_quarter(fields[0]))
        return (YearPart){GRAIN_QUARTER, 3 * roman_quarter(fields[0])};
    int number = 0;
    Grain grain = count == 1 ? numbers : GRAIN_YEAR;
    for (int k = 0; count <= 2 && k < count; k++) {
        Date unused;
        if (read_number(fields[k], 1, 2, &number))
            continue;
        if (read_field(fields[k], 'M', &unused))
            grain = GRAIN_FINE;
        else if (read_field(fields[k], 'Q', &unused))
            grain = GRAIN_QUARTER;
    }
    const int month = grain == GRAIN_QUARTER ? 3 * number : number;
    return (YearPart){grain, grain == GRAIN_YEAR || month > 12 ? 0 : month};
}

bool date_read_year_first(const char *cell, int *day)
{
    Date date;
    if (!date_parse(cell, MONTH_FIRST, &date) || strspn(cell, DIGITS) < 4 ||
        strspn(cell, DIGITS) == SERIAL_DIGITS || date.year < 1900 || date.year > 2099)
        return false;
    *day = calendar_day(date.year, date.month, date.day);
    return true;
}

bool date_is_begun(const char *cell)
{
    return isdigit((unsigned char)*cell) || month_named((Field){cell, field_length(cell)});
}
