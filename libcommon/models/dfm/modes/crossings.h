/* When the chains of an ensemble try to cross between modes, and what their tries show. */
#ifndef RAGGED_MODELS_DFM_CROSSINGS_H
#define RAGGED_MODELS_DFM_CROSSINGS_H

#include "models/dfm/ensemble.h"

/*
 * For warm-up, once the route's places are known. Chains in different places try to cross until
 * all are in one that clearly outweighs the rest. If that does not come about, the route is marked
 * as contested. With `disperse`, the chains are first forced to places 0 and 1 by turns. A
 * lone chain stays where it is.
 */
bool dfm_weigh_places(DfmEnsemble *ensemble, DfmRouteKind kind, bool disperse, int threads,
                      Error *error);

/*
 * Forces the scout to and fro between the pair of ensemble->other, for the log odds of its own
 * reading. If its first path shows that to be the lighter, it stops there and they are NaN.
 */
bool dfm_send_scout(DfmEnsemble *ensemble, double *odds, Error *error);

/* Exact sweeps of one chain, with tries at regular intervals along each contested route. */
bool dfm_sample(DfmEnsemble *ensemble, int chain, int sweeps, Error *error);

#endif
