/* What a checkpoint saves of a sampler. */
#ifndef RAGGED_MODELS_CHAINS_REGIONS_H
#define RAGGED_MODELS_CHAINS_REGIONS_H

#include <stddef.h>

/* The memory that makes up a sampler's state. It holds no pointers. A zeroed Regions is empty. */
typedef struct {
    struct Region {
        void *start;
        size_t bytes;
    } * items;
    int count;
} Regions;

void regions_add(Regions *regions, void *start, size_t bytes);

#endif
