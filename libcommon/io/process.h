/* Running other programs, and their command lines as a shell reads them. */
#ifndef RAGGED_IO_PROCESS_H
#define RAGGED_IO_PROCESS_H

#include "base/error.h"
#include "io/names.h"

/* As a shell numbers them: a signal's status is PROCESS_SIGNALLED plus its number. */
enum { PROCESS_NOT_STARTED = 127, PROCESS_SIGNALLED = 128 };

/* Descriptors for the program's standard output and error. 0 leaves it ours. */
typedef struct {
    int output, messages;
} Streams;

/*
 * Runs a program, found on the PATH, without input, and returns its exit status. If this process
 * is told to stop meanwhile, it stops the program with all that it started, and then itself.
 */
int process_run(const Names *words, Streams streams);

/* The same, appending what it prints to `parts`, split at each `separator`. */
int process_read(const Names *words, char separator, Names *parts);

/* Where the PATH has a program, as a new string; or NULL. */
char *process_find(const char *program);

/* Appends the words of `text`, with quotes, variables and wildcards read as Bash reads them. */
bool shell_split(const char *text, Names *words, Error *error);

/* A new string on one line, which Bash reads as that one word. */
char *shell_quote(const char *word);

/* The same for all the words, with spaces between. */
char *shell_join(const Names *words);

#endif
