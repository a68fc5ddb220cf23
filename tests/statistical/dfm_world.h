/* A small factor model with gaps, and exact draws from its prior, written apart from the sampler.
 */
#ifndef RAGGED_TESTS_DFM_WORLD_H
#define RAGGED_TESTS_DFM_WORLD_H

#include "models/dfm/blocks.h"

typedef struct {
    DfmSpec prior; /* what the draws come from; the model has the spec that the sampler believes */
    Constraints sums; /* none, except in a quarterly world */
    DfmModel *model;
    DfmState *state;
    Random random;
    Arena arena;
} World;

/* Priors wide enough that every move is often accepted, with no mean at 0 and a large offset. */
DfmSpec world_spec(int factors, int error_lags, int factor_lags);

/* Needs 10 months and 3 series at least. Has a leading gap, an interior one and a ragged edge. */
World *world_new(const DfmSpec *spec, int months, int series, bool loose_cells, Isa isa,
                 uint64_t seed);

/* All that the robust model adds to world_spec's, with priors under which it matters. */
DfmSpec world_robust_spec(int factors, int error_lags, int factor_lags);

/*
 * As world_new, with floors, blocks of loadings that make no triangle, a first anchor whose error
 * is white, and drifting means for series 1 and that anchor.
 */
World *world_new_structured(const DfmSpec *spec, int months, int series, bool loose_cells, Isa isa,
                            uint64_t seed);

/* As world_new_structured, but series 1 is seen only in sums of three months, all but one of them
 * noisy. */
World *world_new_quarterly(const DfmSpec *spec, int months, int series, Isa isa, uint64_t seed);

/* As world_new_structured, but the last two months have no data. */
World *world_new_forecasting(const DfmSpec *spec, int months, int series, Isa isa, uint64_t seed);
void world_free(World *world);

void world_draw_parameters(World *world);
void world_draw_data(World *world);

/* A cell of the complete panel. */
double world_y(const World *world, int series, int month);

#endif
