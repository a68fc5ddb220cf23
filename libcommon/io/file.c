#include "io/file.h"

#include "base/memory.h"
#include "io/output.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_is_same(const char *path, const char *other)
{
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool file_exists_in(const char *folder, const char *name)
{
    char *path = memory_format("%s/%s", folder, name);
    const bool found = access(path, F_OK) == 0;
    free(path);
    return found;
}

double file_time(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    return (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec;
}

bool file_list(const char *folder, const char *pattern, Names *names)
{
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && fnmatch(pattern, name, 0) == 0)
            names_add(names, name);
        free(entries[i]);
    }
    free(entries);
    return true;
}

Names file_lines(const char *path)
{
    Names lines = {0};
    FILE *stream = fopen(path, "r");
    if (!stream)
        return lines;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, stream) >= 0;) {
        line[strcspn(line, "\n")] = '\0';
        if (*line)
            names_add(&lines, line);
    }
    free(line);
    (void)fclose(stream);
    return lines;
}

bool file_holds(const char *path, const char *bytes, size_t size)
{
    FILE *stream = fopen(path, "r");
    if (!stream)
        return false;
    char *held = NEW(char, size + 1);
    const bool same = fread(held, 1, size + 1, stream) == size && memcmp(held, bytes, size) == 0;
    free(held);
    (void)fclose(stream);
    return same;
}

bool file_write(const char *path, const char *bytes, size_t size, Error *error)
{
    Output *output = output_begin(path, error);
    if (output)
        (void)fwrite(bytes, 1, size, output_stream(output));
    const bool ok = output && output_commit(output, error);
    output_close(output);
    return ok;
}

bool file_write_lines(const char *path, const Names *lines, Error *error)
{
    Output *output = output_begin(path, error);
    for (int i = 0; output && i < lines->count; i++)
        (void)fprintf(output_stream(output), "%s\n", lines->items[i]);
    const bool ok = output && output_commit(output, error);
    output_close(output);
    return ok;
}
