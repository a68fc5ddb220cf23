#include "panel/csv/numbers.h"

#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 80 };

static bool is_among(const char *cell, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(cell, words[i]) == 0)
            return true;
    return false;
}

bool number_is_marked(const char *cell)
{
    static const char *const marks[] = {
        ":",  "..", "...",  "\u2026", "-",    "--",  "---",  "\u2013", "\u2014", "\u2212",
        "ND", "NC", "n.a.", "n.a",    "n.d.", "n/d", "(NA)", "[x]",    "[z]",    "missing"};
    /* Error values are translated, but keep their form: #DIV/0!, #NAME?, #WERT!, Err:502. */
    if (cell[0] == '#' && strchr("!?", cell[strlen(cell) - 1]))
        return true;
    return strncmp(cell, "Err:5", strlen("Err:5")) == 0 || is_among(cell, marks, COUNT_OF(marks));
}

bool number_is_missing(const char *cell)
{
    static const char *const words[] = {"",    ".",   "NA",   "NaN",  "#N/A", "N/A",     "#NA",
                                        "#NV", "NaT", "<NA>", "NULL", "None", "#N/A N/A"};
    /* Nearly every cell is a number, and none of these starts with a digit. */
    return !isdigit((unsigned char)cell[0]) &&
           (is_among(cell, words, COUNT_OF(words)) || number_is_marked(cell));
}

/* A cell being rewritten as strtod reads it. The copy is never the longer. */
typedef struct {
    const char *from;
    char *to;
} Rewriter;

static bool skip(Rewriter *r, const char *prefix)
{
    const size_t length = strlen(prefix);
    if (strncmp(r->from, prefix, length) != 0)
        return false;
    r->from += length;
    return true;
}

static bool replace(Rewriter *r, const char *prefix, char replacement)
{
    if (!skip(r, prefix))
        return false;
    *r->to++ = replacement;
    return true;
}

static size_t copy_digits(Rewriter *r)
{
    const size_t count = strspn(r->from, DIGITS);
    r->to = mempcpy(r->to, r->from, count);
    r->from += count;
    return count;
}

static void copy_sign(Rewriter *r)
{
    if (!replace(r, "-", '-') && !replace(r, "\u2212", '-'))
        skip(r, "+");
}

static bool skip_thousands_mark(Rewriter *r, Decimal decimal)
{
    return skip(r, decimal == DECIMAL_POINT ? "," : ".") || skip(r, " ") || skip(r, "'") ||
           skip(r, "\u00A0") || skip(r, "\u202F") || skip(r, "\u2019");
}

static bool copy_magnitude(Rewriter *r, Decimal decimal)
{
    const bool leading_zero = *r->from == '0';
    size_t digits = copy_digits(r);
    const bool may_be_grouped = digits >= 1 && digits <= 3 && !leading_zero;
    while (may_be_grouped && skip_thousands_mark(r, decimal))
        if (copy_digits(r) != 3)
            return false;
    if (replace(r, decimal == DECIMAL_POINT ? "." : ",", '.'))
        digits += copy_digits(r);
    if (!replace(r, "e", 'e') && !replace(r, "E", 'e'))
        return digits > 0;
    copy_sign(r);
    return digits > 0 && copy_digits(r) > 0;
}

/* East Asian text has digits and signs of full width, U+FF01 onwards. False if it is too long. */
static bool narrow(const char *cell, char narrowed[LONGEST_NUMBER + 1])
{
    for (int length = 0; length <= LONGEST_NUMBER; length++) {
        const bool is_wide = cell[0] == '\xEF' && cell[1] == '\xBC' && cell[2];
        narrowed[length] = (char)(is_wide ? cell[2] - '\x81' + '!' : *cell);
        if (!*cell)
            return true;
        cell += is_wide ? 3 : 1;
    }
    return false;
}

/* Accountants write a negative number as (2) or 2-. */
static bool parse_with_mark(const char *cell, Decimal decimal, double *value)
{
    char narrowed[LONGEST_NUMBER + 1] = "", plain[LONGEST_NUMBER + 1];
    if (!narrow(cell, narrowed))
        return false;
    Rewriter r = {narrowed, plain};
    const bool in_parentheses = replace(&r, "(", '-');
    if (!in_parentheses)
        copy_sign(&r);
    const bool is_unsigned = r.from == narrowed;
    if (!copy_magnitude(&r, decimal) || (in_parentheses && !skip(&r, ")")))
        return false;
    const double sign = is_unsigned && skip(&r, "-") ? -1 : 1;
    if (*r.from)
        return false;
    *r.to = '\0';
    *value = sign * strtod(plain, NULL);
    return isfinite(*value);
}

bool number_parse(const char *cell, Decimal decimal, double *value)
{
    if ((decimal != DECIMAL_COMMA && parse_with_mark(cell, DECIMAL_POINT, value)) ||
        (decimal != DECIMAL_POINT && parse_with_mark(cell, DECIMAL_COMMA, value)))
        return true;
    *value = NAN;
    return number_is_missing(cell);
}

bool number_parse_start(const char *cell, size_t length, Decimal decimal, double *value)
{
    while (length > 0 && cell[length - 1] == ' ')
        length--;
    char start[LONGEST_NUMBER + 2] = "";
    memcpy(start, cell, length <= LONGEST_NUMBER ? length : LONGEST_NUMBER + 1);
    return number_parse(start, decimal, value);
}

bool number_is_percentage(const char *cell)
{
    const size_t length = strlen(cell);
    double value;
    return length > 1 && cell[length - 1] == '%' &&
           number_parse_start(cell, length - 1, DECIMAL_AUTO, &value) && !isnan(value);
}

bool number_is_present(const char *cell)
{
    double value;
    return number_parse(cell, DECIMAL_AUTO, &value) && !isnan(value);
}
