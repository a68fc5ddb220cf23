#include "study/stage_run.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/folder.h"
#include "io/output.h"
#include "io/process.h"
#include "io/tool.h"
#include "study/ownership.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINES_SHOWN = 20 };

#define FIELD(name) offsetof(StageManner, name)

const Option stage_manner_options[] = {
    {"through", NULL, OPTION_STRING, FIELD(through), "PROGRAM",
     .help = "run it as PROGRAM OUTPUT COMMAND..., as for a job on a cluster"},
    {"lock", NULL, OPTION_STRING, FIELD(lock), "PATH",
     .help = "wait until no other stage holds this"},
    {"announce", NULL, OPTION_FLAG, FIELD(announce), .help = "say that it has started"},
    {"optional", NULL, OPTION_FLAG, FIELD(optional),
     .help = "others go on without it, so a failure removes its last result"},
    {0},
};

typedef struct {
    const char *stage;
    const char *output, *folder, *partial, *log, *failure;
    Folder tables; /* zeroed if it writes none */
    Names words;   /* as they are run */
    Arena arena;
} Job;

static void name_files(Job *job, const char *output)
{
    const char *name = basename(output), *dot = strrchr(name, '.');
    const int place = (int)(name - output), stem = (int)(dot ? dot - output : (int)strlen(output));
    job->output = output;
    job->folder = place ? arena_format(&job->arena, "%.*s", place - 1, output) : ".";
    job->partial = arena_format(&job->arena, "%.*spartial-%s", place, output, name);
    job->log = arena_format(&job->arena, "%.*s.log", stem, output);
    job->failure = arena_format(&job->arena, "%.*s.failed", stem, output);
}

/* What a stage that was killed outright may have left. */
static void remove_leftovers(Job *job)
{
    Names names = {0};
    (void)file_list(job->folder, arena_format(&job->arena, "%s.tmp-*", basename(job->partial)),
                    &names);
    for (int i = 0; i < names.count; i++)
        (void)unlink(arena_format(&job->arena, "%s/%s", job->folder, names.items[i]));
    names_free(&names);
    (void)unlink(job->partial);
    (void)unlink(job->failure);
}

static bool prepare(Job *job, const Names *command, const StageManner *manner, Error *error)
{
    int at = command->count - 1;
    while (at > 0 && strcmp(command->items[at - 1], "-o") != 0)
        at--;
    if (at <= 0)
        return FAIL(error, "the command has no -o OUTPUT; see --help");
    name_files(job, command->items[at]);
    if (!output_make_folder(job->folder, error))
        return false;
    remove_leftovers(job);
    if (manner->through)
        names_extend(&job->words, &NAMES(manner->through, job->partial));
    for (int i = 0; i < command->count; i++) {
        const bool is_tables = i > at && strcmp(command->items[i - 1], "--csv") == 0;
        if (is_tables && !folder_begin(&job->tables, command->items[i], TABLES_MARK, error))
            return false;
        names_add(&job->words, i == at     ? job->partial
                               : is_tables ? job->tables.draft
                                           : command->items[i]);
    }
    return true;
}

/* A full disk swallows the stage's own message along with its result. NULL if it has spoken. */
static const char *explain_silence(Job *job, int status)
{
    struct stat log;
    if (status > PROCESS_SIGNALLED)
        return arena_format(&job->arena,
                            "was stopped by signal %d; check its limits on memory and time",
                            status - PROCESS_SIGNALLED);
    if (status == 0)
        return "ended with status 0 and no result; it must write the file after -o";
    if (stat(job->log, &log) == 0 && log.st_size > 0)
        return NULL;
    return arena_format(
        &job->arena, "ended with status %d and no message; check that the disk has room", status);
}

/* `cause` ends the stage's messages, unless it is NULL. Returns false. */
static bool fail(Job *job, int log, const char *cause, const StageManner *manner, Error *error)
{
    const bool kept = !cause || dprintf(log, "%s: %s\n", job->stage, cause) > 0;
    (void)unlink(job->partial);
    (void)rename(job->log, job->failure);
    if (manner->optional)
        (void)unlink(job->output);
    if (manner->optional && job->tables.draft)
        folder_clear(&job->tables);
    Names lines = file_lines(job->failure);
    for (int i = lines.count > LINES_SHOWN ? lines.count - LINES_SHOWN : 0; i < lines.count; i++)
        (void)fprintf(stderr, "%s\n", lines.items[i]);
    names_free(&lines);
    return kept ? FAIL(error, "%s", "") : FAIL(error, "%s: %s %s", job->output, job->stage, cause);
}

/* FOLDER/commands.txt has a line for each result, with the command that made it. */
static void list_command(Job *job, const Names *command)
{
    const int folder = open(job->folder, O_RDONLY | O_CLOEXEC);
    (void)flock(folder, LOCK_EX);
    const char *path = arena_format(&job->arena, "%s/commands.txt", job->folder);
    const char *tag = arena_format(&job->arena, "  # %s", basename(job->output));
    Names old = file_lines(path), lines = {0};
    for (int i = 0; i < old.count; i++) {
        const char *line = old.items[i];
        if (strlen(line) < strlen(tag) || strcmp(line + strlen(line) - strlen(tag), tag) != 0)
            names_add(&lines, line);
    }
    names_take(&lines,
               memory_format("%s%s", (char *)arena_adopt(&job->arena, shell_join(command)), tag));
    (void)file_write_lines(path, &lines, &(Error){0});
    names_free(&lines);
    names_free(&old);
    if (folder >= 0)
        (void)close(folder);
}

static bool run(Job *job, int log, const StageManner *manner, Error *error)
{
    if (manner->announce)
        printf("estimating; progress is in %s\n", job->log);
    const int status = process_run(&job->words, (Streams){log, log});
    struct stat file;
    if ((status != STATUS_DONE && status != STATUS_NOT_CONVERGED) ||
        stat(job->partial, &file) != 0 || file.st_size == 0)
        return fail(job, log, explain_silence(job, status), manner, error);
    Error cause;
    if (job->tables.draft && !folder_commit(&job->tables, &cause))
        return fail(job, log, cause.message, manner, error);
    if (rename(job->partial, job->output) != 0)
        return fail(job, log, strerror(errno), manner, error);
    if (stat(job->log, &file) == 0 && file.st_size == 0)
        (void)unlink(job->log);
    return true;
}

static int open_to_append(const char *path, int flags, Error *error)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | flags, 0666);
    if (file < 0)
        error_set(error, "%s: cannot write: %s; check that the disk has room", path,
                  strerror(errno));
    return file;
}

bool stage_run(const char *stage, const Names *command, const StageManner *manner, Error *error)
{
    Job job = {.stage = stage};
    const int lock = manner->lock ? open_to_append(manner->lock, 0, error) : 0;
    if (lock > 0)
        (void)flock(lock, LOCK_EX);
    const int log = lock >= 0 && prepare(&job, command, manner, error)
                        ? open_to_append(job.log, O_TRUNC, error)
                        : -1;
    const bool ok = log >= 0 && run(&job, log, manner, error);
    if (ok)
        list_command(&job, command);
    if (log >= 0)
        (void)close(log);
    if (lock > 0)
        (void)close(lock);
    folder_close(&job.tables);
    names_free(&job.words);
    arena_free(&job.arena);
    return ok;
}
