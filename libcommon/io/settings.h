/* The JSON settings file, which all stages share: "model", and a section for each subject. */
#ifndef RAGGED_IO_SETTINGS_H
#define RAGGED_IO_SETTINGS_H

#include "io/option.h"

/* The values of "model", and their names, which end in NULL. */
typedef enum { MODEL_DFM, MODEL_VAR } Model;
extern const char *const MODEL_NAMES[];

/* Reads a file and checks its top level. A new reference, or NULL. */
json_t *settings_load(const char *path, Error *error);

/* Fails on a key that no option has, within the sections where `owners` have keys not borrowed. */
bool settings_check(json_t *settings, const OptionGroup *groups, const OptionGroup *owners,
                    Error *error);

/* Sets every option that `settings` has a value for. The fields borrow from it. */
bool settings_apply(json_t *settings, const OptionGroup *groups, Error *error);

/* The value at a dotted key, or NULL. */
json_t *settings_get(json_t *settings, const char *key);

/* Sets it, and takes over the reference to `value`. NULL removes it. */
void settings_put(json_t *object, const char *key, json_t *value);

/* The options' present values, in the form of the file. A new reference. */
json_t *settings_in_force(const OptionGroup *groups);

/* A new string, in which every number reads back exactly. */
char *settings_text(const json_t *settings, bool indented);

/* Appends a string, or a list of them, which may be empty. False for any other value. */
bool settings_names(const json_t *value, Names *names);

#endif
