#include "panel/csv/numbers.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 80 };

bool number_is_missing(const char *cell)
{
    static const char *const marks[] = {"",    ".",   "NA",   "NaN",  "#N/A", "N/A",     "#NA",
                                        "#NV", "NaT", "<NA>", "NULL", "None", "#N/A N/A"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strcasecmp(cell, marks[i]) == 0)
            return true;
    return false;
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

static bool parse_with_mark(const char *cell, Decimal decimal, double *value)
{
    if (strlen(cell) > LONGEST_NUMBER)
        return false;
    char plain[LONGEST_NUMBER + 1];
    Rewriter r = {cell, plain};
    const bool in_parentheses = replace(&r, "(", '-');
    if (!in_parentheses)
        copy_sign(&r);
    if (!copy_magnitude(&r, decimal) || (in_parentheses && !skip(&r, ")")) || *r.from)
        return false;
    *r.to = '\0';
    *value = strtod(plain, NULL);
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

bool number_is_present(const char *cell)
{
    double value;
    return number_parse(cell, DECIMAL_AUTO, &value) && !isnan(value);
}
