/* All that a comparison shows. It is read first, so that laying out the page cannot fail. */
#ifndef RAGGED_COMPARE_COMPARISON_H
#define RAGGED_COMPARE_COMPARISON_H

#include "compare/accuracy.h"
#include "compare/factors.h"
#include "compare/nowcasts.h"
#include "compare/setup.h"

typedef struct {
    Pairs pairs;
    Setup setup;
    FactorContrasts factors;
    NowcastContrasts nowcasts;
    Accuracy accuracy;
} Comparison;

/* Always call comparison_free. */
bool comparison_read(Comparison *comparison, const char *const folders[N_SIDES], Error *error);
void comparison_free(Comparison *comparison);

#endif
