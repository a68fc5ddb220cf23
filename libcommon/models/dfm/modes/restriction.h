/*
 * An identifying restriction: the posterior is cut down to one kind of reading of the largest shock
 * (shock.h). The chains start in that kind and are held to it. One more chain, the scout, starts in
 * the other kind, so that what is passed over can be shown and weighed.
 *
 * A sample in which the first anchor has no large shock is not restricted, and has no scout.
 */
#ifndef RAGGED_MODELS_DFM_RESTRICTION_H
#define RAGGED_MODELS_DFM_RESTRICTION_H

#include "models/dfm/ensemble.h"

/*
 * After warm-up, brings the first `leading` chains, which share a mode, into the planned kind if
 * any chain can get there. Each chain that is then in it is marked as restricted.
 */
bool dfm_impose_reading(DfmEnsemble *ensemble, int leading, Error *error);

/* Fills in ensemble->other. The chains' readings are known by now. */
bool dfm_weigh_other_reading(DfmEnsemble *ensemble, Error *error);

/* Takes one chain to its next draw, by `sweeps` sweeps or, under a restriction, a multiple. */
bool dfm_next_draw(DfmEnsemble *ensemble, int chain, int sweeps, Error *error);

#endif
