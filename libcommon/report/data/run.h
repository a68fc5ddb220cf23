/* What the report keeps of one run: a vintage and a panel. */
#ifndef RAGGED_REPORT_DATA_RUN_H
#define RAGGED_REPORT_DATA_RUN_H

#include "models/summary/summary.h"

typedef enum { PANEL_UNBALANCED, PANEL_BALANCED, N_PANELS } PanelKind;

extern const char *const PANEL_NAMES[N_PANELS];

/* The posterior's blocks, in the order of the paper's boxplots. */
typedef struct {
    const char *group, *label;
} BlockName;

enum { N_BLOCKS = 7 };
extern const BlockName BLOCK_NAMES[N_BLOCKS];

/* Positions along a summary's quantile axis. */
enum { Q05, Q16, Q50, Q84, Q95 };

typedef struct {
    double *values;
    int count;
} Sample;

typedef struct {
    int vintage; /* a month */
    PanelKind panel;
    char *folder;
    char *failure; /* why there is no result; the rest is then empty */

    Summary *summary; /* the factors, without the panel */
    int n_series, n_months, n_factors;
    int month; /* the latest with data */
    double rhat_limit;
    int chains, thin;              /* 0 if unknown */
    double *chain_mean;            /* [chain][factor] in the latest month */
    Sample inefficiency[N_BLOCKS]; /* may hold NaN */
    int quantities, unconverged;   /* over those blocks */
    char *checksum;                /* of the source; NULL if unknown */

    /* From the sampler's account of its modes, if it gave one. */
    Names anchors; /* [factor] or empty */
    bool *adrift;  /* [factor] it has left its anchor, so its sign is not identified */
    int modes, occupied_modes, readings, crossings, accepted_crossings;
} Run;

/* Fills a run that has its vintage, panel and folder. Always call run_free. */
bool run_read(Run *run, Error *error);
void run_free(Run *run);

typedef struct {
    double mean, sd, low, high; /* the last two bound the 68% band */
    double rhat, ess;
    bool converged;
} Reading;

/* A factor, from 0, in a month. Its mean is NaN if the run does not cover that month. */
Reading run_reading(const Run *run, int month, int factor);

int run_month_at(const Run *run, int row);

/* Of all factors in the latest month. */
bool run_converged(const Run *run);

#endif
