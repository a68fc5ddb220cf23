/* Text that is put together piece by piece. */
#ifndef RAGGED_PANEL_XLSX_CHARACTERS_H
#define RAGGED_PANEL_XLSX_CHARACTERS_H

#include <stddef.h>

/* Zeroed, it is empty. The owner frees `bytes`. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} Characters;

void characters_add(Characters *characters, const char *bytes, size_t size);

/* Adds a workbook's string, in which the like of _x000D_ stands for a character. */
void characters_add_escaped(Characters *characters, const char *text);

/* All of them, with a NUL after. It lasts until they change. */
char *characters_text(Characters *characters);

#endif
