/* Other forecasters' nowcasts of quarterly series, and maybe the outcomes, from a user's files. */
#ifndef RAGGED_RESULTS_SCORE_RIVALS_H
#define RAGGED_RESULTS_SCORE_RIVALS_H

#include "base/error.h"
#include "base/memory.h"
#include "io/names.h"
#include "io/vintage.h"

/* What one file says of one quarter on one day. */
typedef struct {
    const char *file;
    int number;         /* of the line there */
    const char *series; /* "" if the file does not say */
    int quarter;        /* its last month */
    int day;            /* on which the forecasts stood: the quarter's last, unless the file says */
    double outcome;     /* NaN if not given */
    double released;    /* the day of the outcome's release; likewise */
    int first, count;   /* the file's rivals, among all */
    double *forecasts;  /* [count] NaN where not given */
} RivalsLine;

/* A zeroed Rivals is empty. */
typedef struct {
    Names names;
    const char *outcome_heading; /* NULL if there is no such column */
    RivalsLine *lines;
    int count;
    Arena arena;
} Rivals;

/* Adds a file's, and borrows the path. Always call rivals_free. */
bool rivals_read(Rivals *rivals, const char *path, Error *error);
void rivals_free(Rivals *rivals);

/* Gives this name to the lines that have none. */
void rivals_assume_series(Rivals *rivals, const char *series);

/* Fails unless each line is about one of these quarterly series, and it is clear which. */
bool rivals_check_series(const Rivals *rivals, const Names *series, Error *error);

/* Fails if the last line repeats or contradicts an earlier one. */
bool rivals_check_last(const Rivals *rivals, Error *error);

/* The outcome, and the day of its release. NaN if no file has it. */
double rivals_outcome(const Rivals *rivals, const char *series, int quarter);
double rivals_release(const Rivals *rivals, const char *series, int quarter);

/*
 * A rival's latest figure up to the vintage's day, if it is of the vintage's month or, for a day,
 * of the 31 days that end in it. Otherwise NaN.
 */
double rivals_forecast(const Rivals *rivals, int rival, const char *series, int quarter,
                       Vintage vintage);

#endif
