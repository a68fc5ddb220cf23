/*
 * Log-volatilities, sixteen series at a time:
 *
 *     u_t ~ N(0, exp(h_t) / shrink_t^2),    h_t ~ N(h_(t-1) - reversion (h_(t-1) - level), sigma2),
 *
 * times the factor exp(-(offset + floor_t shrink_t^2) exp(-h_t) / 2) for each t. The offset's part
 * is what writing log(u^2 + offset) for log u^2 amounts to; it keeps h up over a run of exact
 * zeros. The floor's counts each innovation as u^2 + floor, so it holds up the whole variance.
 */
#ifndef RAGGED_STATS_VOLATILITY_H
#define RAGGED_STATS_VOLATILITY_H

#include "base/lanes.h"

typedef struct {
    int length;
    const Lanes *u;
    const Lanes *shrink; /* 1 for Gaussian errors; see stats/fat_tails.h */
    Lanes *h;            /* h[-1] is the value before the first month */
    Lanes *root;         /* shrink * exp(-h / 2), kept in step with h */
    bool end_is_held;    /* whether the walk goes on to a given h[length] */
    const Lanes *floor;  /* NULL for none */
    float offset;
    float reversion; /* 0 for a random walk */
    Lanes level;
    Lanes sigma2;
    Lanes *work; /* room for VOLATILITY_WORK * (length + 2) */
} Volatility;

enum { VOLATILITY_WORK = 3 };

/* For paths that start from their level, h[-1], and have a free end. */
typedef struct {
    Lanes level_mean, level_variance; /* of its normal prior */
    float shape, scale;               /* of sigma2's inverse gamma prior */
    Lanes sigma2_is_free;             /* 1, or 0 to hold it */
    Lanes usual_sigma2;               /* a guess that sets the masses; it must not follow sigma2 */
} VolatilityParameters;

typedef struct {
    int lanes; /* only the first so many are updated */
    int steps;
    Lanes step;     /* the sine of each one's angle; a quarter turn in all gives a fresh path */
    float leniency; /* energy error that is forgiven: 0, or the update is not exact */

    /*
     * Where not 0, the errors are Student-t and their own scales are integrated out, which leaves
     * shared[t] of shrink (see stats/fat_tails.h). Those scales must be drawn anew before any use.
     */
    Lanes degrees;
    const float *shared;

    const VolatilityParameters *parameters; /* NULL to hold the level and sigma2 */
} VolatilityMove;

/*
 * An exact update of h, and with it of the level and sigma2, by Hamiltonian Monte Carlo. Gives each
 * lane's probability of acceptance.
 */
typedef void VolatilityHamiltonian(Volatility *paths, const VolatilityMove *move,
                                   LaneRandom *random, Lanes *acceptance);
DECLARE_KERNEL(VolatilityHamiltonian, volatility_hamiltonian);

/*
 * The textbook update, for a free end: indicators of the ten-normal approximation to log
 * chi-squared (Omori, Chib, Shephard and Nakajima 2007), then the whole path. The approximation's
 * right tail is too heavy beyond about 5.5 standard deviations, so h rises too little at a larger
 * shock.
 */
typedef void VolatilityMixture(const Volatility *paths, LaneRandom *random);
DECLARE_KERNEL(VolatilityMixture, volatility_mixture);

/*
 * Approximates the log density of shrink * u with h integrated out, for a random walk with a free
 * end, and without its factors of 2 pi. Only months where `counted` is 1 enter. h must be a draw,
 * or near one.
 */
typedef void VolatilityEvidence(const Volatility *paths, const Lanes *counted, Lanes *log_density);
DECLARE_KERNEL(VolatilityEvidence, volatility_evidence);

/* The sums of the shocks to h, and of their squares, over t = 0 .. length - 1. */
typedef void VolatilityRoughness(const Volatility *paths, Lanes *sum, Lanes *squares);
DECLARE_KERNEL(VolatilityRoughness, volatility_roughness);

/* The sum of exp(-h), from root and shrink. */
typedef void VolatilityPrecisions(const Lanes *root, const Lanes *shrink, int length, Lanes *sum);
DECLARE_KERNEL(VolatilityPrecisions, volatility_precisions);

#endif
