#include "results/failure.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/limits.h"
#include "io/text.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *last_line(const char *path)
{
    Text text;
    Error unreadable;
    const char *line = "";
    if (text_read(&text, path, LIMIT_TEXT_BYTES, &unreadable) && text_decode(&text, &unreadable)) {
        while (text.size > 0 && text.bytes[text.size - 1] == '\n')
            text.bytes[--text.size] = '\0';
        const char *line_end = strrchr(text.bytes, '\n');
        line = line_end ? line_end + 1 : text.bytes;
    }
    char *message = *line ? memory_format("%s", line) : memory_format("see %s", path);
    text_free(&text);
    return message;
}

char *failure_of_stage(const char *folder, const char *name)
{
    char *path = memory_format("%s/%s.failed", folder, name);
    char *message = access(path, F_OK) == 0 ? last_line(path) : NULL;
    free(path);
    return message;
}

char *failure_of_run(const char *folder)
{
    char *copy = memory_format("%s", folder);
    char *message = failure_of_stage(dirname(copy), "panel");
    free(copy);
    Names marks = {0};
    (void)file_list(folder, "*.failed", &marks);
    for (int i = 0; !message && i < marks.count; i++) {
        if (strcmp(marks.items[i], "news.failed") == 0)
            continue;
        char *path = memory_format("%s/%s", folder, marks.items[i]);
        message = last_line(path);
        free(path);
    }
    names_free(&marks);
    return message;
}
