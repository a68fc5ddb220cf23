/* What a user asks for: a study, with its variables or with the files and flags of `fit`. */
#ifndef RAGGED_STUDY_REQUEST_H
#define RAGGED_STUDY_REQUEST_H

#include "study/make.h"
#include "study/variables.h"

typedef struct StudyKind StudyKind;

typedef struct {
    const StudyKind *kind;
    Variables variables;
    Names files;
    Names flags[MOST_STAGES]; /* for each of STAGES */
    Make make;
    bool help, list_flags; /* in place of the study */
    bool misused;          /* a failure is one of usage */
    Arena arena;
} Request;

/* Reads NAME=VALUE and Make's own flags. The words are borrowed. Always call request_free. */
bool request_read_variables(Request *request, const Names *words, Error *error);

/* Reads files and flags. Each flag goes to the first stage that takes it, with that value. */
bool request_read_flags(Request *request, const Names *words, Error *error);

/* The same for the command line of `ragged fit`, which must name files and a folder. */
bool request_read_tool_words(Request *request, const Names *words, Error *error);

/* For a shell's completion: the flags that those take, with their choices. */
void request_list_flags(void);

void request_free(Request *request);

#endif
