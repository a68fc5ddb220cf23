/* What a user should hear of although the work goes on. The tool prints each as a line. */
#ifndef RAGGED_PANEL_NOTES_H
#define RAGGED_PANEL_NOTES_H

#include "io/tool.h"

/* `notes` may be NULL, for a caller that shows none. */
void notes_add(Names *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds "TEXT: A, B, C and 9 more; CURE", unless there are no items. Empties `items`. */
void notes_list(Names *notes, const char *text, Names *items, const char *cure);

/* The same, with as many items as fit in a note: for what was done to the series. */
void notes_list_all(Names *notes, const char *text, Names *items, const char *cure);

/* tool_finish; then prints the notes, unless the tool failed and they would bury the cause. */
int notes_finish(Names *notes, Tool *tool, bool ok, Error *error);

#endif
