/* The commands that made a run, without what only says where its files were. */
#ifndef RAGGED_COMPARE_COMMANDS_H
#define RAGGED_COMPARE_COMMANDS_H

#include "compare/pairs.h"

#include <jansson.h>

/* Sets a text in `commands` for each stage. `history` is as from provenance_history. */
void commands_find(json_t *commands, const Study *study, const Run *run, const char *history);

/* Sets a hash in `files` for each program and file that the study's records of stages name. */
void commands_find_files(json_t *files, const Study *study);

/* The last part of a word that ends like a file's name; any other word whole. */
const char *without_folder(const char *word);

#endif
