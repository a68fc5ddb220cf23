#include "panel/notes.h"

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 8, LONGEST_LIST = 750 /* characters, of those that a note can hold */ };

void notes_add(Names *notes, const char *format, ...)
{
    if (!notes)
        return;
    Error note;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    names_add(notes, note.message);
}

static void list_first(Names *notes, const char *text, Names *items, int count, const char *cure)
{
    const Names listed = {items->items, count};
    char *list = names_join(&listed, ", ");
    if (items->count > listed.count)
        notes_add(notes, "%s: %s and %d more; %s", text, list, items->count - listed.count, cure);
    else if (items->count > 0)
        notes_add(notes, "%s: %s; %s", text, list, cure);
    free(list);
    names_free(items);
}

void notes_list(Names *notes, const char *text, Names *items, const char *cure)
{
    list_first(notes, text, items, items->count < MOST_LISTED ? items->count : MOST_LISTED, cure);
}

void notes_list_all(Names *notes, const char *text, Names *items, const char *cure)
{
    int count = 0;
    for (size_t length = 0; count < items->count; count++) {
        length += strlen(items->items[count]) + strlen(", ");
        if (length > LONGEST_LIST && count > 0)
            break;
    }
    list_first(notes, text, items, count, cure);
}

int notes_finish(Names *notes, Tool *tool, bool ok, Error *error)
{
    const int status = tool_finish(tool, ok, error);
    for (int k = 0; status == STATUS_DONE && k < notes->count; k++)
        tool_note(tool, "%s", notes->items[k]);
    names_free(notes);
    return status;
}
