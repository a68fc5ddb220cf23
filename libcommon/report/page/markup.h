/* Text that stays text in a web page and in a gnuplot script, and numbers as a reader wants them.
 */
#ifndef RAGGED_REPORT_PAGE_MARKUP_H
#define RAGGED_REPORT_PAGE_MARKUP_H

#include <stdarg.h>
#include <stdio.h>

typedef void Escape(const char *text, FILE *stream);

/* For an element's content or a double-quoted attribute. */
void markup_html(const char *text, FILE *stream);

/* A whole gnuplot string, quotes included, from which nothing is substituted or run. */
void markup_gnuplot(const char *text, FILE *stream);

/* One segment of a relative address. */
void markup_address(const char *text, FILE *stream);

/* What follows the comma of a "data:" address, in a double-quoted attribute. */
void markup_data(const char *text, FILE *stream);

/* A whole JSON string, quotes included, which cannot end the script element that holds it. */
void markup_json(const char *text, FILE *stream);

/* As vfprintf, but only for %s, %d, %g and %%, and every %s goes through `escape`. */
void markup_print(FILE *stream, Escape *escape, const char *format, va_list arguments);

/* Returned by value, for use in a call. */
typedef struct {
    char text[160];
} Phrase;

/* As −13,515.2, and a dash for NaN. Negative `digits` count significant ones. */
Phrase phrase_number(double value, int digits);
Phrase phrase_signed(double value, int digits);
Phrase phrase_interval(double low, double high, int digits);

/* The decimals that those `digits` give this value. */
int phrase_decimals(double value, int digits);

/* "April 2020", for a month as in io/month.h. */
Phrase phrase_month(int month);

/* "2020Q2", for any of its months. */
Phrase phrase_quarter(int month);

/* A user's text of any length, cut to so many characters with an ellipsis. */
Phrase phrase_short(const char *text, int characters);

/* With its first letter in upper case. */
Phrase phrase_capital(const char *text);

Phrase phrase(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
