/*
 * The coordinates are the level, log sigma2, and the w for which
 *
 *     h_t = decay h_(t-1) + (1 - decay) w_t.
 *
 * This filter is the Cholesky factor of the path's expected Hessian, so under the posterior w is
 * nearly white noise, and nearly independent of the other two. With w held, a change of sigma2
 * changes the decay: it rescales the wiggles, which the data do not see, and leaves the slow
 * swings. A change of the level fades from the path as fast as the data forget it. Drawn given the
 * path instead, either would move a fifth as far.
 *
 * Every direction then has a frequency near 1. Kicks of tan(angle / 2) around a drift of sin(angle)
 * turn such an oscillator exactly, so energy is lost only to the potential's departure from it.
 */
#include "stats/volatility.h"

#include "base/vector_random.h"
#include "stats/volatility_terms.h"

/*
 * Months go through several short loops, a batch at a time. In one long loop each month's chain of
 * dependent operations would fill the core's window, and leave most of its units idle.
 */
enum { BATCH = 64 };

/* A parameter under way. Its reach is 1 / sqrt(mass), and 0 if it is held. */
typedef struct {
    Vec shift, momentum, reach;
} Coordinate;

typedef struct {
    Volatility paths; /* a copy, which no store can change */
    const VolatilityMove *move;
    int strip;
    Vec *v, *h, *momentum; /* by month; the last kick puts exp(-h / 2) in the place of v */
    Vec tail;              /* 1 / degrees of freedom, or 0 */
    Vec information;       /* of a month about its h, as expected */
    Vec reach;             /* of w */
    Vec sigma2, decay;
    Coordinate level, log_sigma2;
} Flight;

/* Solves (1 - decay)^2 / decay = (sigma2 information + reversion^2) / (1 - reversion). */
INLINE Vec filter_decay(const Flight *flight, Vec sigma2)
{
    const float reversion = flight->paths.reversion;
    const Vec excess = (sigma2 * flight->information + reversion * reversion) / (2 - 2 * reversion);
    return 1 / (1 + excess + vec_sqrt(excess * (2 + excess)));
}

/* Under Student-t shocks, log sigma2 mixes half as fast again with this share of its mass. */
static const float STUDENT_SHARE = 0.6F;

/* Each mass is the expected curvature in its coordinate, at the usual sigma2. */
INLINE void set_masses(Flight *flight)
{
    const VolatilityParameters *parameters = flight->move->parameters;
    const int strip = flight->strip;
    const float reversion = flight->paths.reversion, months = (float)flight->paths.length;
    const Vec sigma2 = parameters ? vec_get(&parameters->usual_sigma2, strip) : flight->sigma2;
    const Vec pull = reversion * reversion / sigma2, mass = flight->information + pull;
    flight->reach = 1 / vec_sqrt(mass);
    if (!parameters)
        return;
    const Vec decay = filter_decay(flight, sigma2), lag = 1 - reversion - decay;
    const Vec faded =
        (lag * lag / sigma2 + flight->information * decay * decay) / (1 - decay * decay) +
        2 * reversion * lag / (sigma2 * (1 - decay));
    flight->level.reach =
        1 / vec_sqrt(1 / vec_get(&parameters->level_variance, strip) + faded + months * pull);
    const Vec seen = (1 - decay) / (2 + 2 * decay) + pull * pull / (2 * mass * mass);
    const Vec share = vec_select(flight->tail > 0, vec_all(STUDENT_SHARE), vec_all(1));
    flight->log_sigma2.reach = vec_get(&parameters->sigma2_is_free, strip) /
                               vec_sqrt(share * (parameters->shape + months * seen));
}

INLINE Flight flight_begin(const Volatility *paths, const VolatilityMove *move, int strip,
                           VecRandom *random)
{
    const int room = paths->length + 2;
    Vec *work = (Vec *)paths->work;
    const Vec degrees = vec_get(&move->degrees, strip);
    Flight flight = {.paths = *paths,
                     .move = move,
                     .strip = strip,
                     .v = work,
                     .momentum = work + room,
                     .h = work + room + room + 1,
                     .tail = vec_select(degrees > 0, 1 / degrees, vec_all(0)),
                     .sigma2 = vec_get(&paths->sigma2, strip)};
    flight.information = 0.5F / (1 + 3 * flight.tail);
    flight.decay = filter_decay(&flight, flight.sigma2);
    for (int t = -1; t < flight.paths.length; t++)
        flight.h[t] = vec_get(&flight.paths.h[t], strip);
    set_masses(&flight);
    vec_normal_pair(random, &flight.level.momentum, &flight.log_sigma2.momentum);
    for (int t = 0; t < flight.paths.length; t += 2)
        vec_normal_pair(random, &flight.momentum[t], &flight.momentum[t + 1]);
    return flight;
}

/* exp(-h) within 4%, in two operations. Any force will do between the first kick and the last. */
INLINE Vec rough_precision(Vec h)
{
    /* Between 512 and 1024, a float's low 23 bits are those of 2^(that - 512 - 127), shifted. */
    return (Vec)((VecBits)((512 + 127 - 0.0573F) - 1.44269504F * h) << 9);
}

/* A product of positive numbers, with its power of 2 kept apart. */
typedef struct {
    Vec fraction;
    VecBits biased_powers;
} Product;

INLINE void product_take(Product *product, Vec factor)
{
    const VecBits bits = (VecBits)(product->fraction * factor);
    product->biased_powers += bits >> 23;
    product->fraction = (Vec)((bits & 0x7fffff) | (VecBits)vec_all(1));
}

INLINE Vec product_log(const Product *product, int factors)
{
    const VecInt power = (VecInt)product->biased_powers - 127 * factors;
    return __builtin_convertvector(power, Vec) * 0.693147181F + vec_log(product->fraction);
}

typedef enum { KICK_FIRST, KICK_BETWEEN, KICK_LAST } Kick;

/* What a kick adds up over the months. */
typedef struct {
    Vec energy;     /* twice over, less constants that keep it small enough for single precision */
    Product spread; /* of 1 + surprise / degrees */
    Vec squares;    /* of the shocks to h */
    Vec distances;  /* of each h_(t-1) from the level */
    Vec roughening; /* the force on log (1 - decay) */
    Vec force;      /* on h_t with all later months following it; at the end, t is 0 */
    Vec shock;      /* likewise */
} Sums;

/* Notes each month's v, and gives its exp(-h) from `root`. */
INLINE void first_precisions(const Flight *flight, bool student, int from, int count,
                             Vec *precision)
{
    const Volatility *paths = &flight->paths;
    const int strip = flight->strip;
    const float *shared = flight->move->shared;
    for (int i = 0, t = from; i < count; i++, t++) {
        const Vec shrink = vec_get(&paths->shrink[t], strip);
        const Vec root = vec_get(&paths->root[t], strip) / shrink;
        const Vec known =
            student ? vec_select(flight->tail > 0, vec_all(shared[t]), shrink) : shrink;
        flight->v[t] = student ? volatility_floored(paths, t, strip) * known * known
                               : volatility_square(paths, t, strip);
        precision[i] = root * root;
    }
}

/* Fills in twice the slope in h of each month's log-likelihood, plus 1. */
INLINE void fit_months(const Flight *flight, Kick which, bool student, int from, int count,
                       Vec *fit, Sums *sums)
{
    if (which == KICK_FIRST)
        first_precisions(flight, student, from, count, fit);
    for (int i = 0; which == KICK_LAST && i < count; i++)
        fit[i] = vec_exp(-0.5F * flight->h[from + i]);
    for (int i = 0, t = from; i < count; i++, t++) {
        const Vec precision = which == KICK_FIRST  ? fit[i]
                              : which == KICK_LAST ? fit[i] * fit[i]
                                                   : rough_precision(flight->h[t]);
        const Vec surprise = flight->v[t] * precision;
        if (which == KICK_LAST)
            flight->v[t] = fit[i];
        const Vec spread = 1 + flight->tail * surprise, wall = flight->paths.offset * precision;
        fit[i] = student ? wall + (1 + flight->tail) * (surprise / spread) : surprise;
        if (which == KICK_BETWEEN)
            continue;
        if (student)
            product_take(&sums->spread, spread);
        sums->energy +=
            student ? wall + vec_select(flight->tail > 0, vec_all(0), surprise - 1) : surprise - 1;
    }
}

/* Moves the momenta of w by `size` times their forces, from the last month backwards. */
INLINE Sums kick_path(const Flight *flight, Vec size, Kick which, bool student)
{
    const Volatility *paths = &flight->paths;
    const int strip = flight->strip;
    const float reversion = paths->reversion, rho = 1 - reversion;
    const Vec level = vec_get(&paths->level, strip) + flight->level.shift;
    const Vec stiffness = 1 / flight->sigma2, push = size * flight->reach * (1 - flight->decay);
    Vec h = flight->h[paths->length - 1], fit[BATCH];
    Sums sums = {.spread.fraction = vec_all(1)};
    if (paths->end_is_held) {
        sums.shock = vec_get(&paths->h[paths->length], strip) - h + reversion * (h - level);
        sums.energy = stiffness * sums.shock * sums.shock;
    }
    for (int end = paths->length; end > 0; end -= BATCH) {
        const int from = end > BATCH ? end - BATCH : 0;
        fit_months(flight, which, student, from, end - from, fit, &sums);
        for (int t = end - 1; t >= from; t--) {
            const Vec before = flight->h[t - 1], rise = h - before, distance = before - level;
            const Vec shock = rise + reversion * distance;
            const Vec own = (0.5F * fit[t - from] - 0.5F) - stiffness * (shock - rho * sums.shock);
            sums.force = own + flight->decay * sums.force;
            sums.shock = shock;
            sums.squares += shock * shock;
            sums.distances += distance;
            sums.roughening += sums.force * rise;
            const Vec old = flight->momentum[t], momentum = old + push * sums.force;
            if (which != KICK_LAST)
                flight->momentum[t] = momentum;
            if (which == KICK_FIRST)
                sums.energy += stiffness * (shock * shock) + (old * old - 2);
            if (which == KICK_LAST)
                sums.energy += stiffness * (shock * shock) + (momentum * momentum - 2) +
                               (h - vec_get(&paths->h[t], strip));
            h = before;
        }
    }
    if (student && which != KICK_BETWEEN)
        sums.energy +=
            (vec_get(&flight->move->degrees, strip) + 1) * product_log(&sums.spread, paths->length);
    return sums;
}

INLINE Vec level_distance(const Flight *flight)
{
    return vec_get(&flight->paths.level, flight->strip) + flight->level.shift -
           vec_get(&flight->move->parameters->level_mean, flight->strip);
}

INLINE void kick_parameters(Flight *flight, Vec size, const Sums *sums)
{
    const VolatilityParameters *parameters = flight->move->parameters;
    const float reversion = flight->paths.reversion, rho = 1 - reversion;
    const float months = (float)flight->paths.length;
    const Vec stiffness = 1 / flight->sigma2, decay = flight->decay;
    const Vec shocks =
        flight->h[flight->paths.length - 1] - flight->h[-1] + reversion * sums->distances;
    flight->level.momentum +=
        size * flight->level.reach *
        (decay * sums->force + stiffness * (rho * sums->shock + reversion * shocks) -
         level_distance(flight) / vec_get(&parameters->level_variance, flight->strip));
    /* That of log (1 - decay) in log sigma2. */
    const Vec slope = flight->sigma2 * flight->information * decay * decay /
                      (rho * (1 + decay) * (1 - decay) * (1 - decay));
    flight->log_sigma2.momentum +=
        size * flight->log_sigma2.reach *
        (slope * (sums->roughening + months) + stiffness * (sums->squares / 2 + parameters->scale) -
         (months / 2 + parameters->shape));
}

/* Twice over, with the Jacobian of w, and up to a constant. */
INLINE Vec parameters_energy(const Flight *flight, Vec first_decay)
{
    const VolatilityParameters *parameters = flight->move->parameters;
    const float months = (float)flight->paths.length;
    const Vec distance = level_distance(flight);
    return flight->level.momentum * flight->level.momentum +
           flight->log_sigma2.momentum * flight->log_sigma2.momentum +
           distance * distance / vec_get(&parameters->level_variance, flight->strip) +
           (months + 2 * parameters->shape) * flight->log_sigma2.shift +
           2 * parameters->scale / flight->sigma2 -
           2 * months * vec_log((1 - flight->decay) / (1 - first_decay));
}

/* Returns the path's part of the energy, before the first kick or after the last. */
INLINE Vec kick(Flight *flight, Vec size, Kick which, bool student)
{
    const Sums sums = kick_path(flight, size, which, student);
    if (flight->move->parameters)
        kick_parameters(flight, size, &sums);
    return sums.energy;
}

/* w is not stored: it is read off the old path on the way to the new. */
INLINE void drift(Flight *flight, Vec size)
{
    const Vec old_decay = flight->decay;
    Vec old = flight->h[-1];
    flight->level.shift += size * flight->level.reach * flight->level.momentum;
    flight->log_sigma2.shift += size * flight->log_sigma2.reach * flight->log_sigma2.momentum;
    flight->sigma2 =
        vec_get(&flight->paths.sigma2, flight->strip) * vec_exp(flight->log_sigma2.shift);
    const Vec decay = flight->decay = filter_decay(flight, flight->sigma2);
    const Vec gain = (old_decay - decay) / (1 - old_decay),
              push = size * flight->reach * (1 - decay);
    flight->h[-1] = vec_get(&flight->paths.h[-1], flight->strip) + flight->level.shift;
    Vec change = flight->h[-1] - old;
    for (int t = 0; t < flight->paths.length; t++) {
        const Vec h = flight->h[t], impulse = gain * (h - old) + push * flight->momentum[t];
        change = decay * change + impulse;
        flight->h[t] = h + change;
        old = h;
    }
}

/* Returns the log of the acceptance ratio. */
INLINE Vec fly(Flight *flight, bool student)
{
    const VolatilityMove *move = flight->move;
    const Vec sine = vec_get(&move->step, flight->strip), first_decay = flight->decay;
    const Vec half_kick = sine / (1 + vec_sqrt(1 - sine * sine));
    Vec loss = move->parameters ? parameters_energy(flight, first_decay) : vec_all(0);
    loss += kick(flight, half_kick, KICK_FIRST, student);
    drift(flight, sine);
    for (int i = 1; i < move->steps; i++) {
        kick(flight, 2 * half_kick, KICK_BETWEEN, student);
        drift(flight, sine);
    }
    loss -= kick(flight, half_kick, KICK_LAST, student);
    if (move->parameters)
        loss -= parameters_energy(flight, first_decay);
    return loss / 2;
}

INLINE void land(const Flight *flight, VecInt accepted, Volatility *out)
{
    const Volatility *paths = &flight->paths;
    const int strip = flight->strip;
    for (int t = 0; t < paths->length; t++) {
        const Vec root = flight->v[t] * vec_get(&paths->shrink[t], strip);
        vec_put(&paths->h[t], strip,
                vec_select(accepted, flight->h[t], vec_get(&paths->h[t], strip)));
        vec_put(&paths->root[t], strip,
                vec_select(accepted, root, vec_get(&paths->root[t], strip)));
    }
    if (!flight->move->parameters)
        return;
    const Vec level = vec_select(accepted, flight->h[-1], vec_get(&paths->level, strip));
    vec_put(&paths->h[-1], strip, level);
    vec_put(&out->level, strip, level);
    vec_put(&out->sigma2, strip,
            vec_select(accepted, flight->sigma2, vec_get(&paths->sigma2, strip)));
}

void KERNEL(volatility_hamiltonian)(Volatility *paths, const VolatilityMove *move,
                                    LaneRandom *random, Lanes *acceptance)
{
    bool student = false;
    for (int lane = 0; lane < move->lanes; lane++)
        student |= move->degrees.lane[lane] > 0;
    FOR_EACH_STRIP (strip) {
        if (strip >= move->lanes)
            break;
        VecRandom held = vec_random_get(random, strip);
        Flight flight = flight_begin(paths, move, strip, &held);
        const Vec log_ratio = (student ? fly(&flight, true) : fly(&flight, false)) + move->leniency;

        /* A path that blew up has a ratio of NaN, which fails both comparisons. */
        const Vec chance = vec_select(log_ratio < 0, vec_exp(log_ratio), vec_all(0));
        vec_put(acceptance, strip, vec_select(log_ratio >= 0, vec_all(1), chance));
        const VecInt in_use = vec_lanes(strip) < move->lanes;
        land(&flight, in_use & (vec_log(vec_uniform(&held)) < log_ratio), paths);
        vec_random_put_some(random, strip, &held, in_use);
    }
}
