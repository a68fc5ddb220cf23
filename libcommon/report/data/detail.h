/* What the report shows of the leading run only. What its summary lacks is NULL. */
#ifndef RAGGED_REPORT_DATA_DETAIL_H
#define RAGGED_REPORT_DATA_DETAIL_H

#include "report/data/run.h"

#include <jansson.h>

typedef struct {
    Panel *panel;
    Pattern *pattern;
    Block missing;    /* [cell] transformed and level quantiles, and converged; or none of them */
    Block volatility; /* [time][series + factor] the mean and sd of the log-variances, or neither */
    bool fat_tails;   /* or a shared scale: they add to those variances, period by period */
    Block scale;      /* [time] the quantiles of the shared one, and converged */
    Block trend;      /* [time][trend] transformed mean and quantiles, and converged */
    Block growth;     /* [time][trend] those and the slow part of the factors, as quoted; or none */
    int trends, *trend_series;
    Summary *periods; /* as from summary_read_periods; never NULL */
    char *history;
    json_t *settings;
} Detail;

/* Always call detail_free. */
bool detail_read(Detail *detail, const Run *run, Error *error);
void detail_free(Detail *detail);

#endif
