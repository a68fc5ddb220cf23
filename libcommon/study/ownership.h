/*
 * A study replaces and removes only what a study wrote. OUT/.stages/owned lists those names in OUT,
 * and a folder of tables has a list of its own (see io/folder.h).
 */
#ifndef RAGGED_STUDY_OWNERSHIP_H
#define RAGGED_STUDY_OWNERSHIP_H

#include "base/error.h"
#include "io/names.h"

#define TABLES_MARK ".written-by-study"

/* Fails if `out` has something of one of these names that no study made. */
bool ownership_check(const char *out, const Names *names, Error *error);

/* The same, and then lists them as a study's. */
bool ownership_claim(const char *out, const Names *names, Error *error);

/* Takes off the list what was claimed but not written, or has been removed. */
void ownership_settle(const char *out);

/* Fails if a file that the study reads is a result in `out`, which the study would replace. */
bool ownership_check_input(const char *out, const char *path, Error *error);

#endif
