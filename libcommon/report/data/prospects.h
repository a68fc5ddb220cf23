/* The leading run's outlook, and under a scenario its baseline and their difference. */
#ifndef RAGGED_REPORT_DATA_PROSPECTS_H
#define RAGGED_REPORT_DATA_PROSPECTS_H

#include "report/data/study.h"
#include "results/outlook/outlook.h"

typedef struct {
    Outlook outlook;              /* empty if the run has kept no draws of its last periods */
    Outlook baseline, difference; /* with the same rows; empty without a scenario */
    char *scenario;               /* its name, or NULL */
    Names assumptions;            /* its lines in words, each beside the baseline */
    char *most_moved;             /* a sentence on the other series */
} Prospects;

/*
 * From the study's outlook.h5 if that is of the leading run, whose panel this is; otherwise from
 * that run's draws. Always call prospects_free.
 */
bool prospects_read(Prospects *prospects, const Study *study, const Panel *panel, Error *error);
void prospects_free(Prospects *prospects);

/* Rows first .. end - 1 of the outlook, in order of time. */
typedef struct {
    int first, end;
} Rows;

Rows prospects_rows(const Prospects *prospects, int series, int frequency, Measure measure);

/* The row of the same series and period in another measure, or NULL. */
const OutlookRow *prospects_beside(const Prospects *prospects, const OutlookRow *row,
                                   Measure measure);

#endif
