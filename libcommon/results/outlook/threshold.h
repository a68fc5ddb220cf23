/* A user's question, as "UNRATE:level>5" or "GDP:growth<1": how likely is that in each period? */
#ifndef RAGGED_RESULTS_OUTLOOK_THRESHOLD_H
#define RAGGED_RESULTS_OUTLOOK_THRESHOLD_H

#include "results/outlook/measure.h"

typedef struct {
    int series;
    Measure measure;
    bool above;
    double bound; /* as it is quoted */
} Threshold;

bool threshold_parse(Threshold *threshold, const char *text, const Panel *panel, Error *error);

/* Whether all can be answered, for a study to ask before it estimates. */
bool thresholds_check(const Names *texts, const Panel *panel, Error *error);

#endif
