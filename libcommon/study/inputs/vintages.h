/* The vintages of a real-time study. Each is copied into OUT, so that Make sees a plain name. */
#ifndef RAGGED_STUDY_INPUTS_VINTAGES_H
#define RAGGED_STUDY_INPUTS_VINTAGES_H

#include "study/inputs/archive.h"
#include "study/plan.h"

/* Opens the folder or zip that the variable `name` gives; if it is empty, RAW, once fetched. */
bool vintages_open(Plan *plan, const char *name, const char *path, Database database,
                   Archive *archive, Error *error);

/* Places those of DATA from FROM to TO, as 2020-05/2020-05.csv, and appends their names. */
bool vintages_place(Plan *plan, Names *vintages, Error *error);

/*
 * Reads the newest of them that can be read, as transform will, or with the one file `added` in
 * place of its own. Always call sources_free.
 */
bool vintages_peek(Plan *plan, const Names *vintages, const char *added, Sources *sources);

/* Gives the plan its runs: one for each vintage and each of PANELS. */
bool vintages_plan_runs(Plan *plan, const Names *vintages, bool has_target, Error *error);

/* Whether the text is YYYY-MM or "latest". */
bool vintage_is_valid(const char *text);

#endif
