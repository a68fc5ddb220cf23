/* How a statistical agency would publish an economy: in levels, late, and with revisions. */
#ifndef RAGGED_MODELS_SIMULATE_RELEASE_H
#define RAGGED_MODELS_SIMULATE_RELEASE_H

#include "models/simulate/economy.h"
#include "panel/csv/sheet.h"

/* Once transformed by its code, a series is mean + unit * x. */
typedef struct {
    char name[16];
    int tcode;
    double mean, unit;
    int first_row; /* of the file */
    int hole_row;  /* or -1 */
    int delay;     /* months by which it trails the newest row */
} Publication;

typedef struct {
    const Economy *economy;
    Publication *series;
    double *early_error; /* [time][series] error of the first release, in units of x */
    int first_month;     /* of the file, PANEL_LEAD months before the economy starts */
} Agency;

/* Holes and late starts fall within the `shortest` sample. The arrays belong to the arena. */
Agency agency_new(const Economy *economy, int first_month, int shortest, Random *random,
                  Arena *arena);

/* The vintage that covers the economy's first `n_time` months. */
Sheet *agency_release(const Agency *agency, int n_time);

/* Every level of every month, without gaps or errors. */
Sheet *agency_final_figures(const Agency *agency);

#endif
