#include "models/dfm/modes/crossings.h"

#include "models/chains/parallel.h"

#include <math.h>

enum { ROUNDS = 5, RETUNING_SWEEPS = 20 };

/* Lengths are in units of the plan's crossing_sweeps. */
static const struct {
    double first, longest; /* a try in warm-up doubles from the one to the other */
    double interval;       /* between tries in sampling, which are of the longest */
    double decisive;       /* log odds beyond which the lighter place can be ignored */
} SCHEDULE[ROUTE_KINDS] = {
    [ROUTE_READINGS] = {1, 4, 4, 6},
    [ROUTE_ERAS] = {1.5, 3, 4, 4},
    [ROUTE_TWINS] = {0.4, 0.4, 0.6, 4},
};

static DfmRoute route_of(const DfmEnsemble *ensemble, DfmRouteKind kind)
{
    return kind == ROUTE_READINGS
               ? dfm_readings_route(&ensemble->readings)
               : dfm_rivals_route(kind == ROUTE_ERAS ? ensemble->eras : ensemble->twins);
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

/* The log odds of one place against another, from the work of all tries between the two; or NaN. */
static double log_odds(const DfmEnsemble *ensemble, DfmRouteKind kind, int place, int other)
{
    double work[2] = {0}, sweeps[2] = {0};
    for (int c = 0; c < ensemble->chains; c++)
        for (int i = 0; i < ensemble->chain[c].tries[kind].count; i++) {
            const DfmCrossing *crossing = &ensemble->chain[c].tries[kind].crossing[i];
            const bool out = crossing->from == place && crossing->to == other;
            if (out || (crossing->from == other && crossing->to == place)) {
                work[out] += crossing->sweeps * crossing->work;
                sweeps[out] += crossing->sweeps;
            }
        }
    return sweeps[0] > 0 && sweeps[1] > 0 ? (work[1] / sweeps[1] - work[0] / sweeps[0]) / 2 : NAN;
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
    return place_of(round->ensemble, round->kind, c) == c % 2 ||
           try_and_retune(round, c, true, error);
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
        if (round.dominant < 0 && round.length == SCHEDULE[kind].longest)
            break;
        round.length = fmin(2 * round.length, SCHEDULE[kind].longest);
    }
    ensemble->contested[kind] = true;
    return true;
}

bool dfm_sample(DfmEnsemble *ensemble, int c, int sweeps, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    for (int sweep = 0; sweep < sweeps; sweep++, chain->sweeps++) {
        for (DfmRouteKind kind = 0; kind < ROUTE_KINDS; kind++) {
            const int interval = in_sweeps(ensemble, SCHEDULE[kind].interval);
            if (ensemble->contested[kind] && chain->sweeps % interval == interval / 2)
                try_crossing(ensemble, kind, c, SCHEDULE[kind].longest, false);
        }
        if (!dfm_advance(ensemble, c, 1, PACE_EXACT, error))
            return false;
    }
    return true;
}
