/* The command line: --name VALUE, --name=VALUE, -x VALUE and operands, in any order. */
#ifndef RAGGED_IO_FLAGS_H
#define RAGGED_IO_FLAGS_H

#include "io/option.h"

/*
 * Sets the options that the flags name, and appends the other words to `operands`. The fields
 * borrow from values that are added to the JSON array `values`.
 */
bool flags_apply(char *const *words, const OptionGroup *groups, json_t *values, Names *operands,
                 Error *error);

/* The words that a flag takes up, itself included: 1 or 2. It is 0 if no group has the flag. */
int flags_span(const char *word, const OptionGroup *groups);

#endif
