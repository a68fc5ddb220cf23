/*
 * The lines of a square matrix that repeat one a period earlier, as those of a VAR's G do. A large
 * G outgrows the caches, so such a line's values are kept once, and read from there.
 */
#ifndef RAGGED_GAUSS_REPEATS_H
#define RAGGED_GAUSS_REPEATS_H

#include "gauss/sparse.h"

#include <stdbool.h>

typedef struct {
    int period;
    bool *shifted; /* whether a line's columns are those of the line a period earlier, plus that */
    int *source;   /* the line that holds its values: itself, or one some periods earlier */
} Repeats;

/* Takes only the pattern. Each line begins as its own source. */
Repeats repeats_analyse(const Sparse *pattern);
void repeats_free(Repeats *repeats);

/* Makes each line its own source again. */
void repeats_forget(Repeats *repeats, int lines);

#endif
