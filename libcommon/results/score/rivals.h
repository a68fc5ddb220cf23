/* Other forecasters' nowcasts of quarterly series, and maybe the outcomes, from a user's CSV. */
#ifndef RAGGED_RESULTS_SCORE_RIVALS_H
#define RAGGED_RESULTS_SCORE_RIVALS_H

#include "base/memory.h"
#include "io/names.h"
#include "panel/csv/table.h"

/* One line of the file. */
typedef struct {
    const char *series; /* "" if the file does not say */
    int quarter;        /* its last month */
    int vintage;        /* that it is set against: the quarter's last month, unless the file says */
    double outcome;     /* NaN if not given */
    double *forecasts;  /* [rival] NaN where not given */
} RivalsLine;

/* A zeroed Rivals is empty. */
typedef struct {
    Names names;
    const char *outcome_heading; /* NULL if there is no such column */
    RivalsLine *lines;           /* line k is row k + 1 of the table */
    int count;
    Table table;
    Arena arena;
} Rivals;

/* Always call rivals_free. */
bool rivals_read(Rivals *rivals, const char *path, Error *error);
void rivals_free(Rivals *rivals);

/* Gives this name to the lines that have none. */
void rivals_assume_series(Rivals *rivals, const char *series);

/* Fails unless each line is about one of these quarterly series, and it is clear which. */
bool rivals_check_series(const Rivals *rivals, const Names *series, Error *error);

/* NaN if the file has none. */
double rivals_outcome(const Rivals *rivals, const char *series, int quarter);
double rivals_forecast(const Rivals *rivals, int rival, const char *series, int quarter,
                       int vintage);

#endif
