#include "report/page/markup.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

void markup_html(const char *text, FILE *stream)
{
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc(*text, stream);
}

void markup_gnuplot(const char *text, FILE *stream)
{
    static const char ZERO_WIDTH_SPACE[] = "\u200b";
    fputc('"', stream);
    for (; *text; text++) {
        const unsigned char c = iscntrl((unsigned char)*text) ? ' ' : (unsigned char)*text;
        if (strchr("\"'`\\@", c))
            fprintf(stream, "\\%04o", c);
        else
            fputc(c, stream);
        /* Gnuplot would let "&#", "]]>" and "\U+" through to the SVG as markup. */
        if ((c == '&' && text[1] == '#') || (c == ']' && text[1] == '>') || c == '\\')
            fputs(ZERO_WIDTH_SPACE, stream);
    }
    fputc('"', stream);
}

void markup_address(const char *text, FILE *stream)
{
    for (; *text; text++)
        if (isalnum((unsigned char)*text) || strchr("-_.", *text))
            fputc(*text, stream);
        else
            fprintf(stream, "%%%02X", (unsigned char)*text);
}

void markup_data(const char *text, FILE *stream)
{
    for (; *text; text++)
        if (strchr("%#\"&<", *text) || iscntrl((unsigned char)*text) || (*text & 0x80))
            fprintf(stream, "%%%02X", (unsigned char)*text);
        else
            fputc(*text, stream);
}

void markup_json(const char *text, FILE *stream)
{
    fputc('"', stream);
    for (; *text; text++)
        if (strchr("\"\\<>&", *text) || (unsigned char)*text < ' ')
            fprintf(stream, "\\u%04x", *text);
        else
            fputc(*text, stream);
    fputc('"', stream);
}

void markup_print(FILE *stream, Escape *escape, const char *format, va_list arguments)
{
    for (; *format; format++) {
        if (*format != '%' || *++format == '%')
            fputc(*format, stream);
        else if (*format == 's')
            escape(va_arg(arguments, const char *), stream);
        else if (*format == 'd')
            fprintf(stream, "%d", va_arg(arguments, int));
        else
            fprintf(stream, "%.8g", va_arg(arguments, double));
    }
}

Phrase phrase(const char *format, ...)
{
    Phrase result;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

/* Puts commas between the thousands of a number without a sign. */
static Phrase grouped(Phrase plain)
{
    Phrase result = {""};
    const size_t whole = strspn(plain.text, "0123456789");
    for (size_t from = 0, to = 0; plain.text[from]; from++) {
        if (from > 0 && from < whole && (whole - from) % 3 == 0)
            result.text[to++] = ',';
        result.text[to++] = plain.text[from];
    }
    return result;
}

int phrase_decimals(double value, int digits)
{
    enum { MOST_DECIMALS = 8 };
    if (digits >= 0)
        return digits;
    return value ? (int)fmin(MOST_DECIMALS, fmax(0, -digits - 1 - floor(log10(fabs(value))))) : 0;
}

static Phrase with_sign(double value, int digits, const char *plus)
{
    if (!isfinite(value))
        return phrase("–");
    digits = phrase_decimals(value, digits);
    const Phrase size = fabs(value) < 1e12 ? grouped(phrase("%.*f", digits, fabs(value)))
                                           : phrase("%.3g", fabs(value));
    if (!strpbrk(size.text, "123456789"))
        return size;
    return phrase("%s%s", value < 0 ? "−" : plus, size.text);
}

Phrase phrase_number(double value, int digits)
{
    return with_sign(value, digits, "");
}

Phrase phrase_signed(double value, int digits)
{
    return with_sign(value, digits, "+");
}

Phrase phrase_interval(double low, double high, int digits)
{
    if (isnan(low))
        return phrase_number(low, digits);
    /* Both ends get the decimals of the larger. */
    digits = phrase_decimals(fmax(fabs(low), fabs(high)), digits);
    return phrase("%s to %s", phrase_number(low, digits).text, phrase_number(high, digits).text);
}

Phrase phrase_month(int month)
{
    static const char *const NAMES[] = {"January",   "February", "March",    "April",
                                        "May",       "June",     "July",     "August",
                                        "September", "October",  "November", "December"};
    return phrase("%s %d", NAMES[month % 12], month / 12);
}

Phrase phrase_quarter(int month)
{
    return phrase("%dQ%d", month / 12, month % 12 / 3 + 1);
}

Phrase phrase_capital(const char *text)
{
    Phrase result = phrase("%s", text);
    result.text[0] = (char)toupper((unsigned char)result.text[0]);
    return result;
}

Phrase phrase_short(const char *text, int characters)
{
    enum { ROOM = sizeof(Phrase) / 2 }; /* leaves some for the phrase that this becomes part of */
    int bytes = 0;
    for (; text[bytes]; bytes++) {
        const bool starts_character = (text[bytes] & 0xC0) != 0x80;
        if (starts_character && (characters-- == 0 || bytes >= ROOM))
            break;
    }
    return phrase("%.*s%s", bytes, text, text[bytes] ? "…" : "");
}
