/* The one command that is installed on the PATH: runs a study or a tool. */
#include "base/blas_guard.h"
#include "base/note.h"
#include "io/file.h"
#include "io/help.h"
#include "study/drive.h"
#include "study/help.h"
#include "study/join.h"
#include "study/kinds.h"
#include "study/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *bin;

static int print_names(Names names, const char *ending)
{
    for (int i = 0; i < names.count; i++)
        printf("%s%s\n", names.items[i], ending);
    names_free(&names);
    return STATUS_DONE;
}

static int run_study(const StudyKind *kind, const Names *words)
{
    Request request = {.kind = kind};
    Error error;
    const bool as_tool = kind->read_words && !make_is_caller(words);
    bool ok = (as_tool ? kind->read_words : request_read_variables)(&request, words, &error);
    int status = ok ? STATUS_DONE : STATUS_USAGE;
    if (!ok)
        note_print("%s", error.message);
    else if (request.list_flags)
        request_list_flags(&request, help_list_flag);
    else if (request.help && as_tool)
        printf("%s", kind->help);
    else if (request.help)
        ragged_print_help(bin);
    else
        status = drive_request(&request);
    request_free(&request);
    return status;
}

/* Replaces this process. `arguments` starts with the tool's name, and ends in NULL. */
static int become(char **arguments)
{
    char *path = memory_format("%s/%s", bin, arguments[0]);
    execv(path, arguments);
    note_print("cannot run %s: %s; install ragged again", path, strerror(errno));
    free(path);
    return STATUS_FAILED;
}

/* A process holds the lock of one study, so the scenario that follows a fit starts anew. */
static int run_with_scenario(const StudyKind *kind, const Names *words)
{
    Names first = {0}, then = {0};
    names_extend(&then, &NAMES("ragged", "scenario"));
    const bool splits = request_split_scenario(kind, words, &first, &then);
    int status = run_study(kind, splits ? &first : words);
    if (splits && status == STATUS_DONE) {
        names_take(&then, NULL);
        status = become(then.items);
    }
    names_free(&first);
    names_free(&then);
    return status;
}

/* `arguments` starts with the name, and ends in NULL. */
static int run_named(char **arguments, int count)
{
    const char *name = arguments[0];
    if (kind_named(name))
        return run_with_scenario(kind_named(name), &(Names){arguments + 1, count - 1});
    Names tools = ragged_list_tools(bin);
    const bool is_tool = names_find(&tools, name) >= 0;
    names_free(&tools);
    if (is_tool)
        return become(arguments);
    note_print("unknown command \"%s\"; see ragged help", name);
    return STATUS_USAGE;
}

static int help(const Names *words)
{
    if (words->count)
        return run_named((char *[]){words->items[0], "--help", NULL}, 2);
    ragged_print_help(bin);
    return STATUS_DONE;
}

static int list_studies(void)
{
    for (const StudyKind *kind = KINDS; kind->name; kind++)
        printf("%s\n", kind->name);
    return STATUS_DONE;
}

/* The next two are for the packages in tools/python and tools/r. */

/* --list-options STUDY */
static int list_options(const char *name)
{
    Request request = {.kind = kind_named(name)};
    if (!request.kind || !request.kind->read_words) {
        note_print("\"%s\" is no study that takes flags; see ragged help", name);
        return STATUS_USAGE;
    }
    request_list_flags(&request, help_list_option);
    request_free(&request);
    return STATUS_DONE;
}

/* --libdir: the folder of libragged, as it is built or else as it is installed. */
static int print_library_folder(void)
{
    char *built = memory_format("%s/../lib", bin);
    printf("%s/%slib\n", bin, file_is_folder(built) ? "../" : "../../../");
    free(built);
    return STATUS_DONE;
}

/* The next three are for the rules of pipelines/graph, which call them in the study's folder. */

/* --resume --from-make=MAKE [GOAL...] */
static int resume(const Names *words)
{
    Make make = {0};
    const int taken = make_is_caller(words) ? make_take_flag(&make, words, 0) : 0;
    return drive_again(&make, &(Names){words->items + taken, words->count - taken});
}

/* --join TABLE PART... */
static int join(const Names *words)
{
    Error error;
    if (join_tables(words->items[0], &(Names){words->items + 1, words->count - 1}, &error))
        return STATUS_DONE;
    note_print("%s", error.message);
    return STATUS_FAILED;
}

/* --ended RUN */
static int ended(const Names *words)
{
    progress_count(words->items[0]);
    return STATUS_DONE;
}

static int dispatch(char **arguments, int count)
{
    const char *name = arguments[0];
    const Names words = {arguments + 1, count - 1};
    if (names_find(&NAMES("help", "-h", "--help"), name) >= 0)
        return help(&words);
    if (strcmp(name, "path") == 0)
        return puts(bin) == EOF;
    if (strcmp(name, "--version") == 0)
        return puts("ragged " RAGGED_VERSION) == EOF;
    if (strcmp(name, "--manual") == 0)
        return ragged_print_manual(bin), STATUS_DONE;
    if (strcmp(name, "--list-tools") == 0)
        return print_names(ragged_list_tools(bin), "");
    if (strcmp(name, "--list-studies") == 0)
        return list_studies();
    if (strcmp(name, "--list-variables") == 0)
        return print_names(variables_list(), "=");
    if (strcmp(name, "--list-options") == 0 && words.count == 1)
        return list_options(words.items[0]);
    if (strcmp(name, "--libdir") == 0)
        return print_library_folder();
    if (strcmp(name, "--resume") == 0)
        return resume(&words);
    if (strcmp(name, "--join") == 0 && words.count > 1)
        return join(&words);
    if (strcmp(name, "--ended") == 0 && words.count == 1)
        return ended(&words);
    return run_named(arguments, count);
}

int main(int argc, char **argv)
{
    /* Whole lines, so that they keep their order among those on standard error. */
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    blas_guard_rest();
    notes_from("ragged");
    bin = variables_own_folder();
    if (argc > 1)
        return dispatch(argv + 1, argc - 1);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    ragged_print_help(bin);
    return STATUS_USAGE;
}
