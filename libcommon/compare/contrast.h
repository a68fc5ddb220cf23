/* The difference between two estimates of one quantity, judged against Monte Carlo error. */
#ifndef RAGGED_COMPARE_CONTRAST_H
#define RAGGED_COMPARE_CONTRAST_H

#include <stdbool.h>

typedef enum { SIDE_A, SIDE_B, N_SIDES } Side;

/* One side's posterior. */
typedef struct {
    double mean, sd, low, high; /* the last two bound the 68% band */
    double error;               /* the mean's Monte Carlo standard error; NaN if unknown */
    bool converged;
} Belief;

/* sd / sqrt(ess). A quantity that is fixed has no effective sample size, and no error. */
double monte_carlo_error(double mean, double sd, double ess);

/* Of shift + scale * x. */
Belief belief_restate(Belief belief, double shift, double scale);

typedef struct {
    Belief of[N_SIDES];
    double difference; /* B - A */
    double error;      /* of that, if the runs are independent */
    double z;          /* difference / error; NaN if it cannot be judged */
} Contrast;

Contrast contrast_between(Belief a, Belief b);

/*
 * Two seeds of one model put 5% of their differences beyond Monte Carlo error, and somewhat more
 * where short chains overstate their effective sample size.
 */
#define SHARE_BY_CHANCE "5% to 10%"
bool contrast_is_beyond(const Contrast *contrast);

/* A zeroed Tally is empty. */
typedef struct {
    int count, unequal, unconverged;
    int judged, beyond;
    double largest_z, sum_z2;
    double sum_sds2; /* of the differences in posterior standard deviations */
} Tally;

void tally_add(Tally *tally, const Contrast *contrast);

/* These are NaN if nothing was judged. The last two are root mean squares. */
double tally_share(const Tally *tally);
double tally_in_errors(const Tally *tally);
double tally_in_sds(const Tally *tally);

/* Whether two seeds would rarely differ so much, however the errors are correlated. */
bool tally_is_clear(const Tally *tally);

#endif
