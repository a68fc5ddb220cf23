/* The variables of a study, which users give to `make vintages` or `ragged vintages`. */
#ifndef RAGGED_STUDY_VARIABLES_H
#define RAGGED_STUDY_VARIABLES_H

#include "base/memory.h"
#include "study/stages.h"

/* NULL until given, or filled in with a default. pipelines/help/variables.txt describes them. */
typedef struct {
    const char *data, *options, *out, *from, *to, *panels, *target, *config, *seed, *threads, *keep;
    const char *rivals, *raw, *fred_url, *fred_series_url, *gdp, *indicators, *indexes;
    const char *cluster, *cluster_options, *cluster_stages;
    const char *bin, *pipelines;
    const char *stages[MOST_STAGES]; /* in the order of STAGES */
} Variables;

Names variables_list(void);

/* Takes NAME=VALUE, which it borrows. A second TARGET is added to the first. */
bool variables_assign(Variables *variables, const char *word, Arena *arena, Error *error);

/* Gives each that is NULL its value in `defaults`, or else the usual one. */
void variables_fill(Variables *variables, const Variables *defaults, Arena *arena);

/* Checks those that every study has, and makes CONFIG, BIN and PIPELINES paths that exist. */
bool variables_check(Variables *variables, Arena *arena, Error *error);

/* Puts the home folder in place of ~/, and checks that what it names, if anything, exists. */
bool variable_check_path(const char *name, const char **value, Arena *arena, Error *error);

/* The folder of the running program, as a new string. */
char *variables_own_folder(void);

#endif
