/*
 * The path of the shared scale s, given the sizes of each month's innovations. Its prior is
 *
 *     s_t = max(1, memory s_(t-1)) sqrt(w_t),    w_t ~ IG(degrees / 2, degrees / 2),
 *
 * so a great shock dies away at a fixed rate, as in Lenza and Primiceri (2022), wherever it falls.
 * Ordinary months are independent. A memory of those too would leave the slow swings of s to be
 * traded against those of all the volatilities, which Gibbs steps are slow to do.
 */
#ifndef RAGGED_MODELS_DFM_SCALE_PATH_H
#define RAGGED_MODELS_DFM_SCALE_PATH_H

#include "models/dfm/model.h"

typedef struct {
    double degrees, memory;
} ScalePrior;

typedef struct {
    double count, squares; /* of its innovations, each of variance s^2 */
    double precision;      /* 1 / s^2 */
    double gamma;          /* room to work */
} ScaleMonth;

/*
 * A reversible update of the precisions in `seen`, given any month before. The later months, up to
 * `months`, have no data and are drawn from the prior.
 */
void scale_path_draw(ScalePrior prior, ScaleMonth *month, Span seen, int months, Random *random);

/* Of the logs of the precisions gain * shared[t]^2, up to a constant. */
double scale_path_log_prior(ScalePrior prior, const float *shared, int months, double gain);

#endif
