#include "io/process.h"

#include "base/memory.h"
#include "io/file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long the programs that were told to stop are waited for. */
enum { PAUSE_MICROSECONDS = 10000, MOST_PAUSES = 3000 };

/* In /proc/PID/stat the parent follows the program's name, in brackets, and a letter. */
static pid_t parent_of(const char *process)
{
    char *path = memory_format("/proc/%s/stat", process);
    Names lines = file_lines(path);
    const char *end = lines.count ? strrchr(lines.items[lines.count - 1], ')') : NULL;
    const pid_t parent = end && strlen(end) > 4 ? (pid_t)strtol(end + 4, NULL, 10) : 0;
    names_free(&lines);
    free(path);
    return parent;
}

/* Make signals only its own children, and a group of their own would hide them from kill -9. */
static void stop_descendants(pid_t process)
{
    Names all = {0};
    (void)file_list("/proc", "[0-9]*", &all);
    pid_t *children = NEW(pid_t, all.count);
    int count = 0;
    for (int i = 0; i < all.count; i++)
        if (parent_of(all.items[i]) == process)
            children[count++] = (pid_t)strtol(all.items[i], NULL, 10);
    if (process != getpid())
        (void)kill(process, SIGTERM);
    for (int i = 0; i < count; i++)
        stop_descendants(children[i]);
    free(children);
    names_free(&all);
}

static bool start(const Names *words, Streams streams, pid_t *process)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (streams.output)
        posix_spawn_file_actions_adddup2(&actions, streams.output, STDOUT_FILENO);
    if (streams.messages)
        posix_spawn_file_actions_adddup2(&actions, streams.messages, STDERR_FILENO);

    sigset_t ignored_by_tools;
    sigemptyset(&ignored_by_tools);
    sigaddset(&ignored_by_tools, SIGPIPE);
    sigaddset(&ignored_by_tools, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_by_tools);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

    /* A script without a #! line is for the shell, which goes in the spare word at the front. */
    char **arguments = NEW(char *, words->count + 2);
    memcpy(arguments + 1, words->items, words->count * sizeof *arguments);
    int cause = posix_spawnp(process, arguments[1], &actions, &attributes, arguments + 1, environ);
    if (cause == ENOEXEC) {
        arguments[0] = "bash";
        cause = posix_spawnp(process, arguments[0], &actions, &attributes, arguments, environ);
    }
    if (cause)
        (void)dprintf(streams.messages ? streams.messages : STDERR_FILENO,
                      "cannot run %s: %s; check that it is installed\n", arguments[1],
                      strerror(cause));
    free(arguments);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause == 0;
}

/* A handler hears a signal whichever of a library's threads it is given to. */
static volatile sig_atomic_t stop_signal;
static int wake_up[2] = {-1, -1};

static void hear(int number)
{
    const int saved = errno;
    if (number != SIGCHLD)
        stop_signal = number;
    (void)!write(wake_up[1], "", 1);
    errno = saved;
}

static int wait_for(pid_t process)
{
    int status = 0;
    while (!stop_signal && waitpid(process, &status, WNOHANG) == 0)
        (void)!read(wake_up[0], &(char){0}, 1);
    if (stop_signal)
        stop_descendants(getpid());
    /* Slurm's launcher, for one, has a job to cancel before it ends. */
    for (int waited = 0; stop_signal && waited < MOST_PAUSES && waitpid(-1, NULL, WNOHANG) >= 0;
         waited++)
        (void)usleep(PAUSE_MICROSECONDS);
    return WIFSIGNALED(status) ? PROCESS_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

int process_run(const Names *words, Streams streams)
{
    static const int heard[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};
    struct sigaction before[COUNT_OF(heard)];
    if (wake_up[0] < 0 && pipe2(wake_up, O_CLOEXEC) != 0)
        return PROCESS_NOT_STARTED;
    for (size_t i = 0; i < COUNT_OF(heard); i++) {
        (void)sigaction(heard[i], NULL, &before[i]);
        if (heard[i] == SIGCHLD || before[i].sa_handler != SIG_IGN)
            (void)sigaction(heard[i],
                            &(struct sigaction){.sa_handler = hear, .sa_flags = SA_RESTART}, NULL);
    }
    /* What the program leaves behind becomes ours, to be stopped with it. */
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1);
    (void)fflush(stdout);
    pid_t process;
    const int status = start(words, streams, &process) ? wait_for(process) : PROCESS_NOT_STARTED;
    for (size_t i = 0; i < COUNT_OF(heard); i++)
        (void)sigaction(heard[i], &before[i], NULL);
    if (stop_signal)
        (void)raise(stop_signal);
    return status;
}

int process_read(const Names *words, char separator, Names *parts)
{
    const int file = memfd_create("output", MFD_CLOEXEC);
    FILE *stream = file < 0 ? NULL : fdopen(file, "r");
    if (!stream)
        return PROCESS_NOT_STARTED;
    const int status = process_run(words, (Streams){.output = file});
    (void)lseek(file, 0, SEEK_SET);
    char *part = NULL;
    size_t room = 0;
    for (ssize_t length; (length = getdelim(&part, &room, separator, stream)) > 0;) {
        if (part[length - 1] == separator)
            part[length - 1] = '\0';
        names_add(parts, part);
    }
    free(part);
    (void)fclose(stream);
    return status;
}

static bool is_program(const char *path)
{
    return file_is_regular(path) && access(path, X_OK) == 0;
}

char *process_find(const char *program)
{
    if (strchr(program, '/'))
        return is_program(program) ? memory_format("%s", program) : NULL;
    for (const char *folder = getenv("PATH"); folder;) {
        const int length = (int)strcspn(folder, ":");
        char *path = memory_format("%.*s%s/%s", length, folder, length ? "" : ".", program);
        if (is_program(path))
            return path;
        free(path);
        folder = folder[length] ? folder + length + 1 : NULL;
    }
    return NULL;
}

/* wordexp would refuse the braces of {vintage}. */
bool shell_split(const char *text, Names *words, Error *error)
{
    if (!*text)
        return true;
    char *script = "eval \"words=($1)\" 2>/dev/null || exit; "
                   "for word in \"${words[@]}\"; do printf '%s\\0' \"$word\"; done";
    const Names bash = NAMES("bash", "-c", script, "bash", text);
    return process_read(&bash, '\0', words) == 0 ||
           FAIL(error, "a shell cannot split it into words; check its quotes and brackets");
}

char *shell_quote(const char *word)
{
    bool plain = *word != '\0', controls = false;
    for (const unsigned char *c = (const unsigned char *)word; *c; c++) {
        plain &= isalnum(*c) || strchr("-_./:=,+@%", *c);
        controls |= *c < ' ';
    }
    if (plain)
        return memory_format("%s", word);
    char *quoted = NEW(char, 4 * strlen(word) + 4), *end = stpcpy(quoted, controls ? "$'" : "'");
    for (const unsigned char *c = (const unsigned char *)word; *c; c++) {
        if (controls && (*c < ' ' || *c == '\'' || *c == '\\'))
            end += sprintf(end, "\\%03o", *c);
        else if (*c == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = (char)*c;
    }
    stpcpy(end, "'");
    return quoted;
}

char *shell_join(const Names *words)
{
    Names quoted = {0};
    for (int i = 0; i < words->count; i++)
        names_take(&quoted, shell_quote(words->items[i]));
    char *line = names_join(&quoted, " ");
    names_free(&quoted);
    return line;
}
