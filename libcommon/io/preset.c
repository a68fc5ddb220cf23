#include "io/preset.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Built or installed, the tools are in bin/ beside pipelines/; a benchmark is one folder deeper. */
enum { MOST_LEVELS_UP = 3 };

static char *find_preset(const char *name)
{
    char *folder = realpath("/proc/self/exe", NULL), *path = NULL;
    for (int up = 0; folder && !path && up < MOST_LEVELS_UP && strchr(folder, '/'); up++) {
        *strrchr(folder, '/') = '\0';
        path = memory_format("%s/pipelines/presets/%s.json", folder, name);
        if (access(path, F_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(folder);
    return path;
}

char *preset_resolve(const char *name)
{
    struct stat status;
    const bool is_file = stat(name, &status) == 0 && !S_ISDIR(status.st_mode);
    char *preset = is_file || strchr(name, '/') ? NULL : find_preset(name);
    return preset ? preset : memory_format("%s", name);
}
