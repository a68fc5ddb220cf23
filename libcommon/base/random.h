/* Scalar random numbers from Random123's counter-based Philox4x32-10. */
#ifndef RAGGED_BASE_RANDOM_H
#define RAGGED_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

/* Plain data: a copy continues the same sequence. */
typedef struct {
    uint64_t seed, stream, counter;
    uint64_t spare_bits;
    double spare_normal;
    bool has_spare_bits, has_spare_normal;
} Random;

/* Different streams of one seed never overlap. */
Random random_stream(uint64_t seed, uint64_t stream);

uint64_t random_bits(Random *random);

/* Uniform on the open interval (0, 1). */
double random_uniform(Random *random);

/* Uniform on 0 .. count - 1. */
int random_below(Random *random, int count);

double random_normal(Random *random);

/* Gamma with the given shape > 0 and scale 1 (Marsaglia and Tsang's method). */
double random_gamma(Random *random, double shape);

/* True with probability min(1, exp(log_ratio)); false for NaN. */
bool random_accept(Random *random, double log_ratio);

#endif
