/*
 * The recessions to shade: a CSV file of peak,trough. A row above that header may give the dates'
 * source, as "credit,From the CEPR". pipelines/presets/nber-recessions.csv is an example.
 */
#ifndef RAGGED_REPORT_DATA_RECESSIONS_H
#define RAGGED_REPORT_DATA_RECESSIONS_H

#include "panel/panel.h"
#include "report/page/page.h"

typedef struct {
    Span *spans; /* from the month after each peak to the trough */
    int count;
    char *credit; /* or NULL */
} Recessions;

/* Without a path, the NBER's for FRED-MD and FRED-QD, else none. Always call recessions_free. */
bool recessions_read(Recessions *recessions, const char *path, const Panel *panel, Error *error);
void recessions_free(Recessions *recessions);

#endif
