/* A plan as the Makefile that the rules of pipelines/graph are read from. */
#ifndef RAGGED_STUDY_MAKEFILE_H
#define RAGGED_STUDY_MAKEFILE_H

#include "study/plan.h"

/* Where the plan goes if OUT has a Makefile of the user's. */
#define MAKEFILE_HIDDEN RECORDS "/plan.mk"

/* The plan's name in `out`. */
const char *makefile_name(const char *out);

/* "NAME := TEXT", written so that Make takes the text as it is. A new string. */
char *makefile_assignment(const char *name, const char *text);

/* Whether the plan runs this one of its commands. */
bool makefile_has_command(const Plan *plan, const Command *command);

/* For a Make that works in `folder`. `changed`, for a preview, names the files that would change.
 */
bool makefile_write(const Plan *plan, const char *folder, const Names *changed, const char *path,
                    Error *error);

#endif
