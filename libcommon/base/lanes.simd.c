#include "base/vector_random.h"

void KERNEL(lanes_normal)(LaneRandom *random, int count, Lanes *out)
{
    FOR_EACH_STRIP (strip) {
        VecRandom held = vec_random_get(random, strip);
        vec_fill_normal(&held, count, out, strip);
        vec_random_put(random, strip, &held);
    }
}

void KERNEL(lanes_exp)(const Lanes *in, float power, int count, Lanes *out)
{
    for (int t = 0; t < count; t++)
        FOR_EACH_STRIP (strip)
            vec_put(&out[t], strip, vec_exp(power * vec_get(&in[t], strip)));
}

void KERNEL(lanes_log)(const Lanes *in, int count, Lanes *out)
{
    for (int t = 0; t < count; t++)
        FOR_EACH_STRIP (strip)
            vec_put(&out[t], strip, vec_log(vec_get(&in[t], strip)));
}

void KERNEL(lanes_average)(const Lanes *in, size_t count, float weight, Lanes *mean,
                           Lanes *variance)
{
    for (size_t t = 0; t < count; t++)
        FOR_EACH_STRIP (strip) {
            const Vec old = vec_get(&mean[t], strip), deviation = vec_get(&in[t], strip) - old;
            vec_put(&mean[t], strip, old + weight * deviation);
            if (variance)
                vec_put(&variance[t], strip,
                        (1 - weight) *
                            (vec_get(&variance[t], strip) + weight * deviation * deviation));
        }
}
