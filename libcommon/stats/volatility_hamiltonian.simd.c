/*
 * With h measured from its level, the potential is U(h) = sum of (h_t + v_t exp(-h_t)) / 2 +
 * (h_t - rho h_(t-1))^2 / (2 sigma2). The mass matrix is its expected Hessian. Factoring that by
 * the constant filter of volatility_terms.h leaves a step with one exp and two first-order
 * recursions a month, and no division.
 *
 * Every direction then has a frequency near 1. Kicks of tan(angle / 2) around a drift of sin(angle)
 * turn such an oscillator exactly, so energy is lost only to the potential's departure from it.
 */
#include "stats/volatility.h"

#include "base/vector_random.h"
#include "stats/volatility_terms.h"

typedef struct {
    int strip, length;
    Lanes *v, *h, *momentum;
    Lanes *root; /* of the proposal; it takes the place of v */
    float rho;
    Vec level, unit;    /* unit = exp(level) */
    Vec stiffness;      /* 1 / sigma2 */
    Vec last_stiffness; /* of the link to h[length]: 0 at a free end */
    Vec decay, reach;   /* reach = 1 / sqrt(pivot) */
    Vec last_reach;
} Flight;

INLINE Flight flight_begin(const Volatility *paths, int strip)
{
    const int length = paths->length;
    const Vec sigma2 = vec_get(&paths->sigma2, strip);
    const Vec decay = filter_decay(sigma2, paths->reversion);
    const float rho = 1 - paths->reversion;
    const Vec level = vec_get(&paths->level, strip), scale = vec_exp(-level);
    const Vec reach = vec_sqrt(decay * sigma2 / rho);
    const Flight flight = {
        .strip = strip,
        .length = length,
        .v = paths->work,
        .root = paths->work,
        .momentum = paths->work + length,
        .h = paths->work + 2 * (size_t)length + 1,
        .rho = rho,
        .level = level,
        .unit = vec_exp(level),
        .stiffness = 1 / sigma2,
        .last_stiffness = paths->end_is_held ? 1 / sigma2 : vec_all(0),
        .decay = decay,
        .reach = reach,
        .last_reach = paths->end_is_held ? reach : reach / vec_sqrt(1 - rho * decay),
    };
    for (int t = 0; t < length; t++) {
        vec_put(&flight.v[t], strip, scale * volatility_square(paths, t, strip));
        vec_put(&flight.h[t], strip, vec_get(&paths->h[t], strip) - level);
    }
    vec_put(&flight.h[-1], strip, vec_get(&paths->h[-1], strip) - level);
    vec_put(&flight.h[length], strip,
            paths->end_is_held ? vec_get(&paths->h[length], strip) - level : vec_all(0));
    return flight;
}

typedef enum { KICK_FIRST, KICK_BETWEEN, KICK_LAST } Kick;

/* exp(-h) in month t. The first kick has it from `root`; the last leaves the new root behind. */
INLINE Vec precision_at(const Flight *flight, const Volatility *paths, Kick which, int t, Vec h)
{
    if (which == KICK_BETWEEN)
        return vec_exp(-h);
    const Vec shrink = vec_get(&paths->shrink[t], flight->strip);
    const Vec root = which == KICK_FIRST ? vec_get(&paths->root[t], flight->strip) / shrink
                                         : vec_exp(-0.5F * (h + flight->level));
    if (which == KICK_LAST)
        vec_put(&flight->root[t], flight->strip, shrink * root);
    return root * root * flight->unit;
}

/*
 * Moves the momentum by `size` times the filtered force. Returns twice the energy before the first
 * kick or after the last, less 3 a month and less the sum of the starting h: that keeps the running
 * sum small enough for single precision.
 */
INLINE Vec kick(const Flight *flight, const Volatility *paths, Vec size, Kick which)
{
    const int strip = flight->strip;
    Vec h = vec_get(&flight->h[0], strip);
    Vec rise = h - flight->rho * vec_get(&flight->h[-1], strip);
    Vec pull = flight->stiffness * rise;
    Vec energy = pull * rise;
    Vec filtered = vec_all(0);
    Vec stiffness = flight->stiffness;
    Vec push = size * flight->reach;
    for (int t = 0; t < flight->length; t++) {
        if (__builtin_expect(t == flight->length - 1, 0)) {
            stiffness = flight->last_stiffness;
            push = size * flight->last_reach;
        }
        const Vec next = vec_get(&flight->h[t + 1], strip);
        const Vec v = vec_get(&flight->v[t], strip);
        const Vec surprise = v * precision_at(flight, paths, which, t, h);
        rise = next - flight->rho * h;
        const Vec next_pull = stiffness * rise;
        filtered =
            (0.5F * surprise + (flight->rho * next_pull - pull - 0.5F)) + flight->decay * filtered;
        const Vec before = vec_get(&flight->momentum[t], strip);
        const Vec after = before + push * filtered;
        if (which != KICK_LAST)
            vec_put(&flight->momentum[t], strip, after);
        if (which == KICK_FIRST)
            energy += (surprise - 3) + next_pull * rise + before * before;
        if (which == KICK_LAST)
            energy += (surprise - 3) + next_pull * rise + after * after +
                      (h + flight->level - vec_get(&paths->h[t], strip));
        pull = next_pull;
        h = next;
    }
    return energy;
}

INLINE void drift(const Flight *flight, Vec size)
{
    const int strip = flight->strip;
    const Vec push = size * flight->reach;
    int t = flight->length - 1;
    Vec shift = size * flight->last_reach * vec_get(&flight->momentum[t], strip);
    vec_put(&flight->h[t], strip, vec_get(&flight->h[t], strip) + shift);
    while (t-- > 0) {
        const Vec impulse = push * vec_get(&flight->momentum[t], strip);
        shift = flight->decay * shift + impulse;
        vec_put(&flight->h[t], strip, vec_get(&flight->h[t], strip) + shift);
    }
}

void KERNEL(volatility_hamiltonian)(const Volatility *paths, const Lanes *step, int steps,
                                    LaneRandom *random, Lanes *acceptance)
{
    FOR_EACH_STRIP (strip) {
        const Flight flight = flight_begin(paths, strip);
        VecRandom held = vec_random_get(random, strip);
        vec_fill_normal(&held, flight.length, flight.momentum, strip);

        const Vec sine = vec_get(step, strip);
        const Vec half_kick = sine / (1 + vec_sqrt(1 - sine * sine));
        const Vec before = kick(&flight, paths, half_kick, KICK_FIRST);
        drift(&flight, sine);
        for (int i = 1; i < steps; i++) {
            kick(&flight, paths, 2 * half_kick, KICK_BETWEEN);
            drift(&flight, sine);
        }
        const Vec log_ratio =
            (before - kick(&flight, paths, half_kick, KICK_LAST)) / 2 + paths->leniency;

        /* A path that blew up has a ratio of NaN, which fails both comparisons. */
        const VecInt accepted = vec_log(vec_uniform(&held)) < log_ratio;
        const Vec chance = vec_select(log_ratio < 0, vec_exp(log_ratio), vec_all(0));
        vec_put(acceptance, strip, vec_select(log_ratio >= 0, vec_all(1), chance));
        vec_random_put(random, strip, &held);
        for (int t = 0; t < flight.length; t++) {
            const Vec h = vec_select(accepted, vec_get(&flight.h[t], strip) + flight.level,
                                     vec_get(&paths->h[t], strip));
            vec_put(&paths->h[t], strip, h);
            vec_put(&paths->root[t], strip,
                    vec_select(accepted, vec_get(&flight.root[t], strip),
                               vec_get(&paths->root[t], strip)));
        }
    }
}

void KERNEL(volatility_roughness)(const Volatility *paths, Lanes *sum, Lanes *squares)
{
    FOR_EACH_STRIP (strip) {
        Vec first = vec_all(0), second = vec_all(0);
        for (int t = 0; t < paths->length; t++) {
            const Vec shock = volatility_shock(paths, &paths->h[t], strip);
            first += shock;
            second += shock * shock;
        }
        vec_put(sum, strip, first);
        vec_put(squares, strip, second);
    }
}
