/* How the leading runs of the two sides were made differently. */
#ifndef RAGGED_COMPARE_SETUP_H
#define RAGGED_COMPARE_SETUP_H

#include "compare/pairs.h"

typedef enum { SETUP_STAGE, SETUP_FILE, SETUP_DATA, SETUP_SETTING, N_SETUP_KINDS } SetupKind;

typedef struct {
    SetupKind kind;
    const char *name;
    const char *of[N_SIDES]; /* "" where a side has none */
} SetupDifference;

typedef struct {
    SetupDifference *items; /* by kind */
    int count;
    Arena arena;
} Setup;

/* Always call setup_free. */
bool setup_read(Setup *setup, const Pairs *pairs, Error *error);
void setup_free(Setup *setup);

#endif
