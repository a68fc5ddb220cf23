/* Data laid out for kernels that run sixteen independent series in lock-step. */
#ifndef RAGGED_BASE_LANES_H
#define RAGGED_BASE_LANES_H

#include "base/isa.h"
#include "base/random.h"

#include <stddef.h>

enum { LANES = 16 };

/* One number for each series: a cache line. An array of these, one a month, is a tile. */
typedef struct {
    _Alignas(64) float lane[LANES];
} Lanes;

/* A xoshiro128++ generator (Blackman and Vigna) in each lane, the same on every instruction set. */
typedef struct {
    _Alignas(64) uint32_t word[4][LANES];
} LaneRandom;

LaneRandom lanes_seed(Random *random);

/* Fills out[0 .. count) with standard normal numbers. */
typedef void LanesNormal(LaneRandom *random, int count, Lanes *out);
DECLARE_KERNEL(LanesNormal, lanes_normal);

/* out[t] = exp(power * in[t]), with the exponent held within +-80. */
typedef void LanesExp(const Lanes *in, float power, int count, Lanes *out);
DECLARE_KERNEL(LanesExp, lanes_exp);

/* out[t] = log(in[t]), for positive numbers. */
typedef void LanesLog(const Lanes *in, int count, Lanes *out);
DECLARE_KERNEL(LanesLog, lanes_log);

/* Moves running means, and variances unless NULL, so that in[t] has this share of the weight. */
typedef void LanesAverage(const Lanes *in, size_t count, float weight, Lanes *mean,
                          Lanes *variance);
DECLARE_KERNEL(LanesAverage, lanes_average);

#endif
