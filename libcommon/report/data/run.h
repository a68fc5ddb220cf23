/*
 * What the report keeps of one run: a vintage and a panel. A row of its calendar is named by a
 * period: a month as in io/month.h, a quarter's last month, or a week's day.
 */
#ifndef RAGGED_REPORT_DATA_RUN_H
#define RAGGED_REPORT_DATA_RUN_H

#include "io/origin.h"
#include "io/vintage.h"
#include "models/chains/update_record.h"
#include "models/dfm/files/modes_read.h"
#include "report/page/markup.h"
#include "results/summary/groups.h"

typedef enum { PANEL_UNBALANCED, PANEL_BALANCED, N_PANELS } PanelKind;

extern const char *const PANEL_NAMES[N_PANELS];

/* The posterior's blocks, in the order of the paper's boxplots. */
typedef struct {
    const char *group, *label;
} BlockName;

enum { N_BLOCKS = 7 };
extern const BlockName BLOCK_NAMES[N_BLOCKS];

typedef struct {
    double *values;
    int count;
} Sample;

typedef struct {
    double mean, low, high; /* the last two bound the 68% band */
} Band;

typedef struct {
    Vintage vintage;
    bool ends_month; /* it has finished, and no later run of its month and panel has */
    PanelKind panel;
    char *folder;
    char *failure; /* why there is no result; the rest is then empty */

    Summary *summary; /* the factors, without the panel */
    int n_series, n_periods, n_factors;
    int frequency, step;           /* of the calendar, and from one period to the next */
    const char *unit;              /* "month", "quarter" or "week" */
    int first, period;             /* the first, and the latest with data */
    int chains;                    /* 0 if unknown */
    double *chain_mean;            /* [chain][factor] in the latest period */
    Sample inefficiency[N_BLOCKS]; /* may hold NaN */
    int quantities, unconverged;   /* over those blocks */

    Origin origin;
    UpdateRecord update;
    Method method; /* it has an anchor for each factor, or none */
    StoredModes modes;
} Run;

/* Fills a run that has its vintage, panel and folder. Always call run_free. */
bool run_read(Run *run, Error *error);
void run_free(Run *run);

typedef struct {
    double mean, sd, low, high; /* the last two bound the 68% band */
    double rhat, ess;
    bool converged;
} FactorEstimate;

/* A factor, from 0, in a period. Its mean is NaN if the run does not cover that period. */
FactorEstimate run_factor(const Run *run, int period, int factor);

int run_period_at(const Run *run, int row);

/* The period that a month stands for, as in the news. Of weeks, it is the month's last with data.
 */
int run_period_of_month(const Run *run, int month);

/* The middle of a period, on an axis of months. */
double run_position(const Run *run, int period);

/* A period for a table, as "2020-04" or "2020Q2", and for a sentence, as "April 2020". */
Phrase run_date(const Run *run, int period);
Phrase run_date_in_words(const Run *run, int period);

/* Of all factors in the latest period. */
bool run_converged(const Run *run);

#endif
