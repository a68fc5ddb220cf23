#include "panel/xlsx/characters.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void characters_add(Characters *characters, const char *bytes, size_t size)
{
    if (characters->size + size >= characters->capacity) {
        characters->capacity = 2 * (characters->size + size) + 64;
        characters->bytes = memory_resize(characters->bytes, characters->capacity, 1);
    }
    memcpy(characters->bytes + characters->size, bytes, size);
    characters->size += size;
}

/* Only control characters and the underscore need an escape, so only ASCII is looked for. */
static bool is_escape(const char *text)
{
    return strncmp(text, "_x00", 4) == 0 && text[4] >= '0' && text[4] <= '7' && text[5] &&
           strchr("0123456789ABCDEFabcdef", text[5]) && text[6] == '_';
}

void characters_add_escaped(Characters *characters, const char *text)
{
    while (*text) {
        const bool escaped = is_escape(text);
        const char c = (char)(escaped ? strtol(text + 2, NULL, 16) : *text);
        if (c && c != '\r')
            characters_add(characters, &c, 1);
        text += escaped ? strlen("_x000D_") : 1;
    }
}

char *characters_text(Characters *characters)
{
    characters_add(characters, "", 0);
    characters->bytes[characters->size] = '\0';
    return characters->bytes;
}
