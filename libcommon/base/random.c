#include "base/random.h"

#include <Random123/philox.h>
#include <math.h>

Random random_stream(uint64_t seed, uint64_t stream)
{
    return (Random){.seed = seed, .stream = stream};
}

uint64_t random_bits(Random *random)
{
    if (random->has_spare_bits) {
        random->has_spare_bits = false;
        return random->spare_bits;
    }
    const uint64_t position = random->counter++;
    const philox4x32_ctr_t counter = {{(uint32_t)position, (uint32_t)(position >> 32),
                                       (uint32_t)random->stream, (uint32_t)(random->stream >> 32)}};
    const philox4x32_key_t key = {{(uint32_t)random->seed, (uint32_t)(random->seed >> 32)}};
    const philox4x32_ctr_t block = philox4x32(counter, key);
    random->spare_bits = (uint64_t)block.v[3] << 32 | block.v[2];
    random->has_spare_bits = true;
    return (uint64_t)block.v[1] << 32 | block.v[0];
}

double random_uniform(Random *random)
{
    return ((double)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

int random_below(Random *random, int count)
{
    return (int)(random_uniform(random) * count);
}

double random_normal(Random *random)
{
    if (random->has_spare_normal) {
        random->has_spare_normal = false;
        return random->spare_normal;
    }
    double x, y, radius2;
    do {
        x = 2 * random_uniform(random) - 1;
        y = 2 * random_uniform(random) - 1;
        radius2 = x * x + y * y;
    } while (radius2 >= 1);
    const double stretch = sqrt(-2 * log(radius2) / radius2);
    random->spare_normal = y * stretch;
    random->has_spare_normal = true;
    return x * stretch;
}

double random_gamma(Random *random, double shape)
{
    /* Gamma(a) = Gamma(a + 1) U^(1/a) brings a small shape into the method's range. */
    const double shrink = shape < 1 ? pow(random_uniform(random), 1 / shape) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const double c = 1 / sqrt(9 * d);
    for (;;) {
        const double x = random_normal(random);
        const double root = 1 + c * x;
        const double v = root * root * root;
        if (v <= 0)
            continue;
        /* The first bound is Marsaglia and Tsang's squeeze, which mostly spares the logs. */
        const double u = random_uniform(random);
        if (u < 1 - 0.0331 * (x * x) * (x * x) || log(u) < x * x / 2 + d * (1 - v + log(v)))
            return d * v * shrink;
    }
}

bool random_accept(Random *random, double log_ratio)
{
    return log(random_uniform(random)) < log_ratio;
}
