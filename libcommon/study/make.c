#include "study/make.h"

#include "base/memory.h"

#include <ctype.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

/*
 * Notes those of Make's one-letter flags that a study acts on, and takes B out of them: it is for
 * the first Make alone. A letter that has a value ends the run of letters.
 */
static void take_letters(Make *make, char *letters)
{
    for (char *letter = letters;
         isalpha((unsigned char)*letter) && !strchr("CEIOWfjlo", *letter);) {
        make->dry_run |= strchr("nqt", *letter) != NULL;
        make->renews |= *letter == 'B';
        if (*letter == 'B')
            memmove(letter, letter + 1, strlen(letter));
        else
            letter++;
    }
}

static void join_caller(Make *make, const char *caller)
{
    make->caller = caller;
    const char *inherited = getenv("MAKEFLAGS");
    char *flags = memory_format("%s", inherited ? inherited : "");
    take_letters(make, flags);
    (void)setenv("MAKEFLAGS", flags, true);
    free(flags);
}

static const char FROM_MAKE[] = "--from-make=";

bool make_is_caller(const Names *words)
{
    return words->count && strncmp(words->items[0], FROM_MAKE, strlen(FROM_MAKE)) == 0;
}

int make_take_flag(Make *make, const Names *words, int at)
{
    const Names dry = NAMES("--dry-run", "--just-print", "--recon", "--question", "--touch");
    const Names counts = NAMES("-j", "-l", "--jobs");
    const char *word = words->items[at];
    if (at == 0 && make_is_caller(words)) {
        join_caller(make, word + strlen(FROM_MAKE));
    } else if (names_find(&dry, word) >= 0) {
        make->dry_run = true;
    } else if (strcmp(word, "--always-make") == 0 || strcmp(word, "-B") == 0) {
        make->renews = true;
    } else {
        names_add(&make->flags, word);
        take_letters(make, make->flags.items[make->flags.count - 1] + 1);
    }
    if (names_find(&counts, word) < 0 || at + 1 == words->count ||
        !isdigit((unsigned char)*words->items[at + 1]))
        return 1;
    names_add(&make->flags, words->items[at + 1]);
    return 2;
}

int make_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

int make_run(const Make *make, const char *folder, const char *plan, const Names *more,
             int messages)
{
    Names words = {0};
    names_extend(&words, &NAMES(make->caller ? make->caller : "make", "--no-print-directory",
                                "--keep-going", "-C", folder, "-f", plan, "DRIVEN=yes"));
    if (!make->caller || make->dry_run) {
        (void)unsetenv("MAKEFLAGS");
        (void)unsetenv("MAKELEVEL");
    }
    if (make->dry_run) {
        names_extend(&words, &NAMES("--dry-run", "--silent"));
    } else {
        if (!make->caller)
            names_take(&words, memory_format("--jobs=%d", make_cores()));
        names_extend(&words, &make->flags);
    }
    if (make->renews)
        names_add(&words, "--always-make");
    names_extend(&words, more);
    const int status = process_run(&words, (Streams){.messages = messages});
    names_free(&words);
    return status;
}
