#include "io/output.h"

#include "base/memory.h"
#include "io/overwrite_guard.h"
#include "io/temporary.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct Output {
    char *path;       /* as the user gave it */
    const char *name; /* for messages */
    char *target;     /* the regular file to replace, or NULL */
    FILE *sink;       /* otherwise, the stream to copy to */
    Temporary *temporary;
};

static const char *cure_for(int cause)
{
    switch (cause) {
    case ENOENT:
    case ENOTDIR:
        return "create its folder first";
    case EISDIR:
        return "name a file, not a folder";
    case EPIPE:
        return "the next command in the pipe stopped reading";
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return "free some space or write elsewhere";
    default:
        return "write somewhere else";
    }
}

static bool cannot_write(const char *name, Error *error)
{
    const int cause = errno ? errno : EIO;
    return FAIL(error, "%s: cannot write: %s; %s", name, strerror(cause), cure_for(cause));
}

/* Renaming must not replace a device, a named pipe or a symbolic link. */
static bool choose_destination(Output *output, const char *path)
{
    struct stat status;
    if (path_is_standard(path))
        output->sink = stdout;
    else if (stat(path, &status) != 0)
        output->target = memory_format("%s", path);
    else if (S_ISREG(status.st_mode))
        output->target = realpath(path, NULL);
    else
        output->sink = fopen(path, "w");
    return output->sink || output->target;
}

static bool open_output(Output *output, const char *path, Error *error)
{
    if (!choose_destination(output, path))
        return cannot_write(output->name, error);
    output->temporary = temporary_create(output->target);
    if (output->temporary)
        return true;
    if (output->target)
        return cannot_write(output->name, error);
    return FAIL(error, "%s: cannot write: %s; set TMPDIR to a writable folder", temporary_folder(),
                strerror(errno));
}

Output *output_begin(const char *path, Error *error)
{
    if (!guard_output(path, error))
        return NULL;
    Output *output = NEW(Output, 1);
    output->path = memory_format("%s", path ? path : "-");
    output->name = path_is_standard(path) ? "standard output" : output->path;
    if (open_output(output, path, error))
        return output;
    output_close(output);
    return NULL;
}

FILE *output_stream(const Output *output)
{
    return output->temporary->stream;
}

const char *output_temporary_path(const Output *output)
{
    return output->temporary->path;
}

bool output_flush(const Output *output, Error *error)
{
    FILE *stream = output->temporary->stream;
    return guard_confirm(output->path, error) &&
           ((fflush(stream) == 0 && !ferror(stream)) || cannot_write(output->name, error));
}

static bool deliver(const Output *output)
{
    FILE *stream = output->temporary->stream;
    if (output->sink)
        return fseek(stream, 0, SEEK_SET) == 0 && stream_copy(stream, output->sink);
    return fsync(fileno(stream)) == 0 && rename(output->temporary->path, output->target) == 0;
}

bool output_commit(Output *output, Error *error)
{
    return output_flush(output, error) && (deliver(output) || cannot_write(output->name, error));
}

void output_close(Output *output)
{
    if (!output)
        return;
    temporary_remove(output->temporary);
    if (output->sink && output->sink != stdout)
        (void)fclose(output->sink);
    guard_release(output->path);
    free(output->path);
    free(output->target);
    free(output);
}

bool output_make_folder(const char *path, Error *error)
{
    char *prefix = memory_format("%s/", path);
    int cause = 0;
    for (char *slash = strchr(prefix + 1, '/'); slash && !cause; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            cause = errno;
        *slash = '/';
    }
    if (!cause && access(prefix, F_OK) != 0)
        cause = errno;
    free(prefix);
    return !cause || FAIL(error, "%s: cannot create the folder: %s; choose another place", path,
                          strerror(cause));
}
