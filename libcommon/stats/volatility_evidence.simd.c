/*
 * Laplace's method. The log density is concave in h with a tridiagonal Hessian, and a draw of h
 * lies so near its peak that a few Newton steps reach it. All is scaled by sigma2, which leaves -1
 * off the diagonal.
 */
#include "stats/volatility.h"

#include "stats/volatility_terms.h"

#include <math.h>

enum { MOST_STEPS = 30 };

/* In h. A longer fall could overshoot into the wall of exp(-h); a shorter step is the last. */
static const float LONGEST_FALL = 1.5F, SHORT_STEP = 0.5F;

typedef struct {
    const Volatility *paths;
    const Lanes *counted;
    int strip;
    Lanes *h, *inverse_pivot, *force;
} Newton;

/* Factors the Hessian at h and solves forwards. With `measure`, returns the approximation there. */
INLINE Vec eliminate(const Newton *newton, bool measure)
{
    const Volatility *paths = newton->paths;
    const int strip = newton->strip, last = paths->length - 1;
    const Vec sigma2 = vec_get(&paths->sigma2, strip), stiffness = 1 / sigma2;
    Vec rise = vec_get(&newton->h[0], strip) - vec_get(&paths->h[-1], strip);
    Vec inverse = vec_all(0), force = vec_all(0), energy = vec_all(0);
    for (int t = 0; t <= last; t++) {
        const Vec h = vec_get(&newton->h[t], strip), counted = vec_get(&newton->counted[t], strip);
        const Vec surprise = volatility_square(paths, t, strip) * vec_exp(-h),
                  weight = counted * sigma2 / 2;
        const Vec next_rise = t < last ? vec_get(&newton->h[t + 1], strip) - h : vec_all(0);
        force = weight * (surprise - 1) + (next_rise - rise) + inverse * force;
        inverse = 1 / ((t < last ? 2.0F : 1.0F) + weight * surprise - inverse);
        vec_put(&newton->force[t], strip, force);
        vec_put(&newton->inverse_pivot[t], strip, inverse);
        if (measure)
            energy += counted * (h + surprise) - vec_log(inverse) +
                      stiffness * (rise * rise - force * force * inverse);
        rise = next_rise;
    }
    return -energy / 2;
}

/* Returns the largest change that it wanted in any month and lane. */
INLINE float step(const Newton *newton)
{
    const int strip = newton->strip, length = newton->paths->length;
    Vec change = vec_all(0), fall = vec_all(0), rise = vec_all(0);
    for (int t = length - 1; t >= 0; t--) {
        change = (vec_get(&newton->force[t], strip) + change) *
                 vec_get(&newton->inverse_pivot[t], strip);
        vec_put(&newton->force[t], strip, change);
        fall = vec_select(-change > fall, -change, fall);
        rise = vec_select(change > rise, change, rise);
    }
    const Vec share = vec_select(fall > LONGEST_FALL, LONGEST_FALL / fall, vec_all(1));
    for (int t = 0; t < length; t++)
        vec_put(&newton->h[t], strip,
                vec_get(&newton->h[t], strip) + share * vec_get(&newton->force[t], strip));
    float largest = 0;
    for (int i = 0; i < WIDTH; i++)
        largest = fmaxf(largest, fmaxf(fall[i], rise[i]));
    return largest;
}

/* The whole tile takes the same number of steps, so the result does not depend on the width. */
void KERNEL(volatility_evidence)(const Volatility *paths, const Lanes *counted, Lanes *log_density)
{
    const size_t length = (size_t)paths->length;
    Newton newton = {
        paths, counted, 0, paths->work, paths->work + length, paths->work + 2 * length};
    for (size_t t = 0; t < length; t++)
        newton.h[t] = paths->h[t];
    float longest = INFINITY;
    for (int i = 0; i < MOST_STEPS && longest >= SHORT_STEP; i++) {
        longest = 0;
        FOR_EACH_STRIP (strip) {
            newton.strip = strip;
            eliminate(&newton, false);
            longest = fmaxf(longest, step(&newton));
        }
    }
    FOR_EACH_STRIP (strip) {
        newton.strip = strip;
        vec_put(log_density, strip, eliminate(&newton, true));
    }
}
