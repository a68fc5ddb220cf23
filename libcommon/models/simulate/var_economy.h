/* A VAR and a path of it, drawn as in section 3 of Chan, Poon and Zhu (2023). */
#ifndef RAGGED_MODELS_SIMULATE_VAR_ECONOMY_H
#define RAGGED_MODELS_SIMULATE_VAR_ECONOMY_H

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

typedef struct {
    int periods, series, lags;
    double volatility; /* the sd of the shocks to a common log-volatility; 0 for none */

    double *coefficient; /* [series][lag][series] */
    double *intercept;   /* [series] */
    double *sigma;       /* [series][series] */
    double *h;           /* [period] */
    double *y;           /* [period][series] */
} VarEconomy;

/* Fills in the arrays. Explosive coefficients are drawn again; fails if all of them are. */
bool var_economy_draw(VarEconomy *economy, Random *random, Arena *arena, Error *error);

#endif
