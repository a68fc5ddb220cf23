#include "report/page/gnuplot.h"

#include "base/memory.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns 0, or the cause as in errno. */
static int start(const char *folder, const Names *scripts, int messages, pid_t *process)
{
    char **words = NEW(char *, scripts->count + 3);
    words[0] = "gnuplot";
    words[1] = "--default-settings";
    for (int i = 0; i < scripts->count; i++)
        words[i + 2] = scripts->items[i];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    const int cause = posix_spawnp(process, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    free(words);
    return cause;
}

static bool wait_for(pid_t process, FILE *messages, Error *error)
{
    char line[512], last[sizeof line] = "no message";
    while (fgets(line, sizeof line, messages))
        if (line[strspn(line, " \t\n")])
            (void)snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    int status;
    return (waitpid(process, &status, 0) == process && status == 0) ||
           FAIL(error, "gnuplot failed: %s; it must be 5.4 or later, with the pdfcairo terminal",
                last);
}

bool gnuplot_run(const char *folder, const Names *scripts, Error *error)
{
    int ends[2];
    FILE *messages = pipe2(ends, O_CLOEXEC) == 0 ? fdopen(ends[0], "r") : NULL;
    if (!messages)
        return FAIL(error, "cannot make a pipe to gnuplot: %s; try again", strerror(errno));
    pid_t process;
    const int cause = start(folder, scripts, ends[1], &process);
    (void)close(ends[1]);
    const bool ok = cause ? FAIL(error, "cannot run gnuplot: %s; install it, as `make setup` does",
                                 strerror(cause))
                          : wait_for(process, messages, error);
    (void)fclose(messages);
    return ok;
}

/* The bytes at this place within a tag that can go: a default, a space, a hundredth of a pixel. */
static size_t needless(const char *at)
{
    static const char *const DEFAULTS[] = {" stroke-linecap=\"butt\"", " stroke-linejoin=\"miter\"",
                                           " stroke-width=\"1.00\""};
    for (size_t i = 0; *at == ' ' && i < COUNT_OF(DEFAULTS); i++)
        if (strncmp(at, DEFAULTS[i], strlen(DEFAULTS[i])) == 0)
            return strlen(DEFAULTS[i]);
    if (isspace((unsigned char)at[0]))
        return isspace((unsigned char)at[1]) || at[1] == 'L';
    return isdigit((unsigned char)at[0]) && strchr(", ", at[1]) && at[-2] == '.' &&
           isdigit((unsigned char)at[-3]) && isdigit((unsigned char)at[-4]);
}

char *gnuplot_squeeze(const char *svg)
{
    char *squeezed = NEW(char, strlen(svg) + 1), *to = squeezed;
    char *group = NULL; /* the last tag written, if it opens a group */
    bool in_tag = false;
    for (const char *from = svg; *from;) {
        size_t skip = in_tag && from - svg > 4 ? needless(from) : *from == '\n' || *from == '\t';
        if (group && strncmp(from, "</g>", strlen("</g>")) == 0) {
            to = group;
            group = NULL;
            skip = strlen("</g>");
        }
        if (skip) {
            from += skip;
            continue;
        }
        if (*from == '<')
            group = strncmp(from, "<g ", strlen("<g ")) ? NULL : to;
        in_tag = *from == '<' || (in_tag && *from != '>');
        *to++ = (char)(in_tag && *from == '"' ? '\'' : isspace((unsigned char)*from) ? ' ' : *from);
        from++;
    }
    *to = '\0';
    return squeezed;
}
