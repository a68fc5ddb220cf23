/*
 * Generalised Gibbs moves (Liu and Sabatti 2000) along the ridges f -> G f, A -> A G^-1.
 *
 * A free loading follows the factors, so its series' fit does not change. A fixed loading cannot,
 * so only the "pinned" rows, those with a fixed loading, enter the likelihood: the made-up series
 * that carry the factors' own law, the anchors, and any series that a block leaves out. Their fits
 * are quadratics in the loadings, which the moves update as they go; the months are visited once,
 * at the end.
 */
#ifndef RAGGED_MODELS_DFM_RIDGE_H
#define RAGGED_MODELS_DFM_RIDGE_H

#include "models/dfm/state.h"

typedef struct {
    DfmState *state;
    int k, pinned;
    int *process;                          /* of each pinned row; row l < k is factor l */
    DfmLoadingFit *fit;                    /* of each pinned row */
    double map[MAX_FACTORS * MAX_FACTORS]; /* G so far */
} Ridge;

/* A pinned series' loading on factor l if that is fixed, and otherwise 0. */
double ridge_fixed_loading(const Ridge *ridge, int row, int l);

/* The current value of one f. */
double ridge_f(const Ridge *ridge, int month, int factor);

/* Notes that a pinned row's coefficient on factor l rose by `change`. */
void ridge_shift_fit(DfmLoadingFit *fit, int k, int l, double change);

/* Restates the fits and G for the new factors f + x f_l. */
void ridge_change_coordinates(Ridge *ridge, int l, const double *x);

/* The same for the fits alone. */
typedef void RidgeRestateFits(const Ridge *ridge, int l, const double *x);
DECLARE_KERNEL(RidgeRestateFits, ridge_restate_fits);

/* Multiplies f_l by g, divides its free loadings by g, and adds log g^2 to its path of h. */
void ridge_rescale(Ridge *ridge, int l, double g);

/* Draws how much of f_l each other factor takes up. */
void ridge_shear(Ridge *ridge, int l);

/* Draws the scale of f_l. */
void ridge_stretch(Ridge *ridge, int l);

/* Proposes that f_l change its sign. */
void ridge_reflect(Ridge *ridge, int l);

/* Proposes that anchored factors l and l + 1 change places. */
void ridge_swap(Ridge *ridge, int l);

#endif
