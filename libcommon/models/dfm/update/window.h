/*
 * One chain's run over the window, the months at the end of the sample that an update redraws.
 *
 * The chain takes each held draw's parameters and earlier months in turn, and sweeps a few times
 * between the window's variances and its factors and cells. It keeps its variances from one draw to
 * the next, so only the first draw needs a warm-up.
 */
#ifndef RAGGED_MODELS_DFM_UPDATE_WINDOW_H
#define RAGGED_MODELS_DFM_UPDATE_WINDOW_H

#include "models/dfm/update/excerpt.h"

/* Conditional means, averaged over a chain's sweeps. */
typedef struct {
    double *f;    /* [month of the excerpt][factor] */
    double *cell; /* [cell of the excerpt] */
} WindowMeans;

/*
 * Rewrites the window in one chain of `held`, and adds to the zeroed means. The excerpt has all
 * series, and a lead. It turns the probes from standard deviations back into h.
 */
bool dfm_redraw_window(const DfmExcerpt *window, const DfmHeld *held, int chain, int sweeps,
                       uint64_t seed, const WindowMeans *means, Error *error);

#endif
