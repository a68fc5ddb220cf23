/* What the report shows of the leading run only. An array that its summary lacks is NULL. */
#ifndef RAGGED_REPORT_DATA_DETAIL_H
#define RAGGED_REPORT_DATA_DETAIL_H

#include "report/data/run.h"

typedef struct {
    Panel *panel;
    Pattern *pattern;
    double *level, *transformed; /* [quantile][cell] the missing cells; both or neither */
    double *cell_converged;      /* [cell] */
    double *h_mean, *h_sd;       /* [time][series + factor] log-variances; both or neither */
    char *history;
    json_t *settings;
} Detail;

/* Always call detail_free. */
bool detail_read(Detail *detail, const Run *run, Error *error);
void detail_free(Detail *detail);

#endif
