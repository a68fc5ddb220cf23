/* How GNU Make is started on a plan. */
#ifndef RAGGED_STUDY_MAKE_H
#define RAGGED_STUDY_MAKE_H

#include "io/process.h"

typedef struct {
    const char *caller; /* the Make that started us, whose jobs and flags we share; or NULL */
    Names flags;        /* the user's */
    bool dry_run;
    bool renews; /* -B */
    bool quiet;  /* standard output is dropped */
} Make;

/* What a study exits with when it fails, as Make does. */
enum { STATUS_OF_MAKE = 2 };

/* Whether the words start with --from-make=MAKE, by which a Make says that it is the caller. */
bool make_is_caller(const Names *words);

/* Takes the flag at words[at], with its number if it has one. Returns the words taken. */
int make_take_flag(Make *make, const Names *words, int at);

/*
 * Runs Make in `folder` on the file `plan`, with `more` words, and returns its exit status. It goes
 * on past a failure. Its messages go to the descriptor `messages`, unless that is 0.
 */
int make_run(const Make *make, const char *folder, const char *plan, const Names *more,
             int messages);

/* The cores that this process may use. */
int make_cores(void);

#endif
