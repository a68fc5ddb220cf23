#include "panel/csv/dialect.h"

#include <stdbool.h>
#include <string.h>

static bool line_has(const char *line, char delimiter)
{
    bool quoted = false;
    for (; *line && *line != '\n'; line++) {
        if (*line == delimiter && !quoted)
            return true;
        quoted ^= *line == '"';
    }
    return false;
}

static bool most_lines_have(const char *text, char delimiter)
{
    int majority = 0;
    for (text += strspn(text, " \n"); *text; text += strspn(text, " \n")) {
        majority += line_has(text, delimiter) ? 1 : -1;
        text += strcspn(text, "\n");
    }
    return majority > 0;
}

char dialect_stated(const char *text)
{
    text += *text == '"';
    if (strncasecmp(text, "sep=", 4) != 0 || !text[4] || !strchr(",;\t|", text[4]))
        return '\0';
    const char *rest = text + 4 + strspn(text + 4, ",;\t|\" ");
    return (char)(*rest == '\n' ? text[4] : '\0');
}

char dialect_delimiter(const char *text)
{
    if (dialect_stated(text))
        return dialect_stated(text);
    /* The comma comes last: beside any other delimiter it may be part of the numbers. */
    for (const char *candidate = ";\t|"; *candidate; candidate++)
        if (most_lines_have(text, *candidate))
            return *candidate;
    return ',';
}
