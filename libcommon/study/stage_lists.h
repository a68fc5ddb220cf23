/* A stage's settings that are lists, to which a study may add. Each is known by its key. */
#ifndef RAGGED_STUDY_STAGE_LISTS_H
#define RAGGED_STUDY_STAGE_LISTS_H

#include "study/command.h"

/* As the stage was last configured. */
const Names *stage_list(const Command *command, const char *key);

/* Adds an item by its flag, and keeps those of the settings and of the user's flags. */
void stage_list_add(Command *command, const char *key, const char *item);

#endif
