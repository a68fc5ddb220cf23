#include "base/lanes.h"

LaneRandom lanes_seed(Random *random)
{
    LaneRandom seeded;
    for (int lane = 0; lane < LANES; lane++) {
        for (int word = 0; word < 4; word++)
            seeded.word[word][lane] = (uint32_t)random_bits(random);
        seeded.word[0][lane] |= 1; /* the generator never leaves an all-zero state */
    }
    return seeded;
}
