/* What a user asks for: a study, with its variables or with the files and flags of `fit`. */
#ifndef RAGGED_STUDY_REQUEST_H
#define RAGGED_STUDY_REQUEST_H

#include "io/vintage.h"
#include "study/make.h"
#include "study/variables.h"

typedef struct StudyKind StudyKind;

typedef enum { EVERY_USUAL, EVERY_MONTH, EVERY_WEEK, EVERY_RELEASE } Every;

/* What `update`, `scenario` and `backtest` take beside the flags of `fit`. */
typedef struct {
    bool refit;
    const char *scenario;
    Vintage from, to;
    int every; /* an Every */
    const char *refit_every;
    Names rivals;
    bool keep_draws;
} DeskFlags;

extern const Option update_flags[], scenario_flags[], backtest_flags[];

typedef struct {
    const StudyKind *kind;
    Variables variables;
    Names files;
    Names flags[MOST_STAGES]; /* for each of STAGES */
    DeskFlags desk;
    json_t *values; /* that it borrows */
    Make make;
    bool help, list_flags; /* in place of the study */
    bool misused;          /* a failure is one of usage */
    Arena arena;
} Request;

/* Reads NAME=VALUE and Make's own flags. The words are borrowed. Always call request_free. */
bool request_read_variables(Request *request, const Names *words, Error *error);

/* Reads files and flags. Each flag goes to the first stage that takes it, with that value. */
bool request_read_flags(Request *request, const Names *words, Error *error);

/*
 * The same for a command line: FILE... -o FOLDER, as of `fit`; FOLDER FILE..., as of `update`; and
 * A B -o FOLDER, as of `compare`.
 */
bool request_read_files(Request *request, const Names *words, Error *error);
bool request_read_folder_and_files(Request *request, const Names *words, Error *error);
bool request_read_pair(Request *request, const Names *words, Error *error);

/* FOLDER FILE, or FOLDER --scenario FILE. That flag also makes `fit` and `update` this study. */
bool request_read_scenario(Request *request, const Names *words, Error *error);

/*
 * Whether `fit` or `update` is given both data and --scenario. If so, it adds to `first` the words
 * without that flag, and to `then` those of the scenario that follows. Always free both.
 */
bool request_split_scenario(const StudyKind *kind, const Names *words, Names *first, Names *then);

/* Prints each flag that those take. */
void request_list_flags(Request *request, void (*print)(const Option *option));

void request_free(Request *request);

#endif
