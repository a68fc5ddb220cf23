/* A comparison in a few sentences. */
#ifndef RAGGED_COMPARE_VERDICT_H
#define RAGGED_COMPARE_VERDICT_H

#include "compare/comparison.h"

/* The first is the answer; the others give the target's nowcast, the scores and any warnings. */
Names verdict_of(const Comparison *comparison);

#endif
