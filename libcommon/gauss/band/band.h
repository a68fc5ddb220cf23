/*
 * The law of gaussian.h for a precision K that is a well-filled band in the order given, as a
 * VAR's is. Dense kernels then do the work, several times as fast as a sparse factorisation.
 *
 * A sampler calls band_analyse once, then band_update and band_draw every sweep. Only band_analyse
 * allocates. Each thread needs a Band of its own.
 */
#ifndef RAGGED_GAUSS_BAND_BAND_H
#define RAGGED_GAUSS_BAND_BAND_H

#include "base/random.h"
#include "gauss/band/rows.h"
#include "gauss/constraints.h"

typedef struct Band Band;

/* Takes only the shape of K. Neither argument is kept. */
Band *band_analyse(const BandRows *precision, const Constraints *constraints, Isa isa,
                   Error *error);
void band_free(Band *band);

/* The shortest x that meets the hard rows. */
const double *band_origin(const Band *band);

/*
 * Sets K, and the gradient of the log density at the origin. False if K is not positive definite to
 * working precision where the constraints leave x free.
 */
bool band_update(Band *band, BandRows *precision, const double *gradient);

/* The rest describe the law set by the last update. */

void band_mean(Band *band, double *x);
void band_draw(Band *band, Random *random, double *x);

/*
 * What to add to the log density at the mean, to integrate x out under the constraints. It leaves
 * out a constant that depends on them alone.
 */
double band_log_volume(const Band *band, const double *mean);

/*
 * Sets rows of K's shape to a matrix Z such that Z + Z' is the covariance of x within their band.
 * A row that has copies gets their sum. Leaves no law.
 */
void band_covariances(Band *band, BandRows *half);

#endif
