#include "models/dfm/modes/crossings.h"

#include "models/chains/parallel.h"

#include <math.h>

enum { DISPERSING_TRIES = 3, ROUNDS = 5, RETUNING_SWEEPS = 20 };

/* Lengths are in units of the plan's crossing_sweeps. */
static const struct {
    double first, longest; /* a try in warm-up doubles from the one to the other, ... */
    double tolerated;      /* ... or until it wastes no more than so many nats */
    double interval;       /* between tries in sampling, which are as long as the last in warm-up */
    double spacing;        /* the most that the interval may be, in lengths of a try */
    double decisive;       /* log odds beyond which the lighter place can be ignored */
} SCHEDULE[ROUTE_KINDS] = {
    [ROUTE_READINGS] = {1, 4, -INFINITY, 4, INFINITY, 6},
    [ROUTE_ERAS] = {0.12, 0.24, -INFINITY, 4, INFINITY, 4},
    [ROUTE_TWINS] = {0.012, 0.192, 7, 0.4, 3, 4},
    [ROUTE_SCOUT] = {1, 2, .decisive = 6},
};

static DfmRoute route_of(const DfmEnsemble *ensemble, DfmRouteKind kind)
{
    if (kind == ROUTE_ERAS || kind == ROUTE_TWINS)
        return dfm_rivals_route(kind == ROUTE_ERAS ? ensemble->eras : ensemble->twins);
    return dfm_readings_route(kind == ROUTE_SCOUT ? &ensemble->other.pair : &ensemble->readings);
}

static int place_of(const DfmEnsemble *ensemble, DfmRouteKind kind, int c)
{
    const DfmRoute route = route_of(ensemble, kind);
    return route.place(route.context, ensemble->chain[c].state);
}

static int in_sweeps(const DfmEnsemble *ensemble, double length)
{
    return (int)fmin(ceil(length * ensemble->plan.crossing_sweeps), 1e8);
}

static bool try_crossing(DfmEnsemble *ensemble, DfmRouteKind kind, int c, double length,
                         bool forced)
{
    DfmChain *chain = &ensemble->chain[c];
    DfmTries *tries = &chain->tries[kind];
    const DfmRoute route = route_of(ensemble, kind);
    const DfmCrossing crossing =
        dfm_steer(chain->state, chain->spare, &route, in_sweeps(ensemble, length), forced);
    if (tries->count < MOST_CROSSINGS)
        tries->crossing[tries->count++] = crossing;
    return crossing.accepted;
}

/* The mean work of the tries from one place to another, of at least so many sweeps; or NaN. */
static double mean_work(const DfmEnsemble *ensemble, DfmRouteKind kind, int from, int to, int least)
{
    double work = 0, sweeps = 0;
    for (int c = 0; c < ensemble->chains + ensemble->scouts; c++)
        for (int i = 0; i < ensemble->chain[c].tries[kind].count; i++) {
            const DfmCrossing *crossing = &ensemble->chain[c].tries[kind].crossing[i];
            if (crossing->from == from && crossing->to == to && crossing->sweeps >= least) {
                work += crossing->sweeps * crossing->work;
                sweeps += crossing->sweeps;
            }
        }
    return sweeps > 0 ? work / sweeps : NAN;
}

/* Of one place against another. Paths waste about as much either way, so the waste cancels. */
static double log_odds(const DfmEnsemble *ensemble, DfmRouteKind kind, int place, int other)
{
    return (mean_work(ensemble, kind, place, other, 0) -
            mean_work(ensemble, kind, other, place, 0)) /
           2;
}

static bool is_long_enough(const DfmEnsemble *ensemble, DfmRouteKind kind, double length)
{
    const int sweeps = in_sweeps(ensemble, length);
    const double waste =
        (mean_work(ensemble, kind, 0, 1, sweeps) + mean_work(ensemble, kind, 1, 0, sweeps)) / 2;
    return length == SCHEDULE[kind].longest || waste <= SCHEDULE[kind].tolerated;
}

/* A place so much heavier than all others that a try to leave it would be time lost; or -1. */
static int dominant_place(const DfmEnsemble *ensemble, DfmRouteKind kind)
{
    const int places = route_of(ensemble, kind).places;
    for (int place = 0; place < places; place++) {
        bool dominant = true;
        for (int other = 0; other < places; other++)
            dominant &=
                other == place || log_odds(ensemble, kind, place, other) > SCHEDULE[kind].decisive;
        if (dominant)
            return place;
    }
    return -1;
}

static bool all_in(const DfmEnsemble *ensemble, DfmRouteKind kind, int place)
{
    for (int c = 0; c < ensemble->chains; c++)
        if (place_of(ensemble, kind, c) != place)
            return false;
    return true;
}

typedef struct {
    DfmEnsemble *ensemble;
    DfmRouteKind kind;
    double length;
    int dominant;
} Round;

static bool try_and_retune(const Round *round, int c, bool forced, Error *error)
{
    return !try_crossing(round->ensemble, round->kind, c, round->length, forced) ||
           dfm_advance(round->ensemble, c, RETUNING_SWEEPS, PACE_TUNING, error);
}

static bool disperse_chain(void *context, int c, Error *error)
{
    const Round *round = context;
    bool ok = true;
    for (int i = 0;
         ok && i < DISPERSING_TRIES && place_of(round->ensemble, round->kind, c) != c % 2; i++)
        ok = try_and_retune(round, c, true, error);
    return ok;
}

static bool cross_chain(void *context, int c, Error *error)
{
    const Round *round = context;
    return place_of(round->ensemble, round->kind, c) == round->dominant ||
           try_and_retune(round, c, false, error);
}

bool dfm_weigh_places(DfmEnsemble *ensemble, DfmRouteKind kind, bool disperse, int threads,
                      Error *error)
{
    Round round = {ensemble, kind, SCHEDULE[kind].first, -1};
    if (route_of(ensemble, kind).places < 2 || ensemble->chains < 2)
        return true;
    if (disperse && !parallel_run(disperse_chain, &round, ensemble->chains, threads, error))
        return false;
    if (all_in(ensemble, kind, place_of(ensemble, kind, 0)))
        return true; /* the others did not hold a chain */
    for (int i = 0; i < ROUNDS; i++) {
        if (!parallel_run(cross_chain, &round, ensemble->chains, threads, error))
            return false;
        round.dominant = dominant_place(ensemble, kind);
        if (all_in(ensemble, kind, round.dominant))
            return true;
        if (round.dominant < 0 && is_long_enough(ensemble, kind, round.length))
            break;
        round.length = fmin(2 * round.length, SCHEDULE[kind].longest);
    }
    ensemble->contested[kind] = round.length;
    return true;
}

bool dfm_send_scout(DfmEnsemble *ensemble, double *odds, Error *error)
{
    enum { LEAST_TRIES = 4, MOST_TRIES = 10 };
    const DfmTries *tries = &ensemble->chain[ensemble->chains].tries[ROUTE_SCOUT];
    Round round = {ensemble, ROUTE_SCOUT, SCHEDULE[ROUTE_SCOUT].first, -1};
    for (int i = 1; i <= MOST_TRIES; i++) {
        if (!try_and_retune(&round, ensemble->chains, true, error))
            return false;
        round.length = SCHEDULE[ROUTE_SCOUT].longest;
        *odds = log_odds(ensemble, ROUTE_SCOUT, 1, 0);
        /* A path that gives out work, for all that it wastes, has led to the heavier place. */
        const DfmCrossing *first = tries->crossing;
        if (first->accepted && first->from == 1 && first->work < 0)
            break;
        if (i >= LEAST_TRIES && i % 2 == 0 && fabs(*odds) > SCHEDULE[ROUTE_SCOUT].decisive)
            break;
    }
    return true;
}

bool dfm_sample(DfmEnsemble *ensemble, int c, int sweeps, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    for (int sweep = 0; sweep < sweeps; sweep++, chain->sweeps++) {
        for (DfmRouteKind kind = 0; kind < ROUTE_KINDS; kind++) {
            const double length = ensemble->contested[kind];
            if (length == 0)
                continue;
            const int interval =
                in_sweeps(ensemble, fmin(SCHEDULE[kind].interval, SCHEDULE[kind].spacing * length));
            if (chain->sweeps % interval == interval / 2)
                try_crossing(ensemble, kind, c, length, false);
        }
        if (!dfm_advance(ensemble, c, 1, PACE_EXACT, error))
            return false;
    }
    return true;
}
