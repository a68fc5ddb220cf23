/* The vintages of a real-time study. Each is copied into OUT, so that Make sees a plain name. */
#ifndef RAGGED_STUDY_INPUTS_VINTAGES_H
#define RAGGED_STUDY_INPUTS_VINTAGES_H

#include "study/inputs/archive.h"
#include "study/plan.h"

#include <time.h>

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

/* As plan_has_target, by that vintage. */
bool vintages_have_target(Plan *plan, const Names *vintages);

/* Gives the plan its runs: one for each vintage and each of PANELS. */
bool vintages_plan_runs(Plan *plan, const Names *vintages, bool has_target, Error *error);

/* Places a file of a listing likewise: the last of its vintage, which the others must equal. */
bool vintages_place_file(Plan *plan, const Archive *archive, const Listing *listing, int at,
                         Names *vintages, Error *error);

/* Records the files that are named through {vintage}, which the record of transform cannot hold. */
void vintages_record_added(Plan *plan, const Names *vintages);

/* A range takes in the whole of a month at either end. */
int range_first_day(Vintage from);

/* Reads a vintage, or "latest", which is left as none. */
bool vintage_read_bound(const char *text, Vintage *vintage);

/* The day of a moment, by the local clock. */
Vintage vintage_at(time_t moment);

#endif
