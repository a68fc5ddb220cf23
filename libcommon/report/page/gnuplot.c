#include "report/page/gnuplot.h"

#include "base/memory.h"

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
