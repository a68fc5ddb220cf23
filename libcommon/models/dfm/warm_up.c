#include "models/dfm/ensemble.h"

#include "models/chains/parallel.h"
#include "models/dfm/modes/crossings.h"
#include "models/dfm/modes/eras.h"
#include "models/dfm/modes/restriction.h"
#include "models/dfm/modes/twins.h"
#include "models/dfm/start.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_TALLY = 50 };

static const uint64_t SEARCH_STREAM = UINT64_C(1) << 61; /* the chains take 0, 1, ... */

typedef struct {
    DfmEnsemble *ensemble;
    const Imputed *imputed;
    DfmFinalists finalists; /* none without a search */
    int sweeps;
} WarmUp;

/* Every mode still in contention gets a chain, so that R-hat shows a search that could not decide.
 */
static int mode_of(const WarmUp *work, int c)
{
    const int from_last = work->ensemble->chains - c;
    return c > 0 && from_last < work->finalists.contenders ? from_last : 0;
}

/* The chains in the leading mode, which come first. */
static int count_leading(const WarmUp *work)
{
    int count = 0;
    while (count < work->ensemble->chains && mode_of(work, count) == 0)
        count++;
    return count;
}

static void note_modes(const WarmUp *work)
{
    const DfmFinalists *finalists = &work->finalists;
    DfmModes *modes = &work->ensemble->modes;
    modes->count = finalists->count;
    for (int m = 0; m < finalists->count; m++) {
        const DfmState *state = finalists->pilot[m]->state;
        DfmMode *mode = &modes->mode[m];
        mode->log_mass = finalists->pilot[m]->mass - finalists->pilot[0]->mass;
        for (int j = 0; j < state->model->factors; j++) {
            mode->follows_anchor[j] = dfm_follows_anchor(state, j);
            for (int i = 0; i < state->model->series; i++)
                if (fabs(state->process[i].loading[j]) >
                    fabs(state->process[mode->top_series[j]].loading[j]))
                    mode->top_series[j] = i;
        }
    }
    for (int c = 0; c < work->ensemble->chains; c++)
        modes->mode[mode_of(work, c)].has_chains = true;
}

/*
 * The chains start in the planned kind of reading, and the scout in the other. If there is no plan,
 * or no anchor that the shock moves, they take both kinds by turns and are weighed.
 */
static bool start_shock(const DfmEnsemble *ensemble, int c, Error *error)
{
    const bool weighed = ensemble->plan.reading == READING_WEIGHED ||
                         !dfm_shock_moves_an_anchor(ensemble->model, ensemble->readings.shock);
    const bool common =
        weighed ? c % 2 == 0 : (ensemble->plan.reading == READING_COMMON) == (c < ensemble->chains);
    return dfm_start_shock(ensemble->chain[c].state, ensemble->readings.shock,
                           common ? READING_COMMON : READING_IDIOSYNCRATIC,
                           common && ensemble->shocked.count > 0, error);
}

static bool start_chain(const WarmUp *work, int c, Error *error)
{
    DfmEnsemble *ensemble = work->ensemble;
    DfmState *state = ensemble->chain[c].state;
    const Imputed *imputed = work->imputed;
    const int cells = ensemble->model->data.cells;
    double *missing = NEW(double, cells);
    for (int i = 0; i < cells; i++)
        missing[i] = c < imputed->n_draws ? imputed->draws[(size_t)c * (size_t)cells + (size_t)i]
                                          : imputed->mean[i] + sqrt(imputed->variance[i]) *
                                                                   random_normal(&state->random);
    bool ok = true;
    if (work->finalists.count)
        dfm_start_in_mode(state, work->finalists.pilot[mode_of(work, c)]->state, missing);
    else if (ensemble->plan.start == START_GIVEN)
        dfm_start_as_given(state, missing);
    else if (ensemble->plan.start == START_SCATTERED)
        ok = dfm_start_scattered(state, missing, error);
    else
        ok = dfm_start_at_anchors(state, missing, error);
    free(missing);
    return ok && (ensemble->plan.kind == DFM_PLAIN || start_shock(ensemble, c, error));
}

static bool warm_chain(void *context, int c, Error *error)
{
    const WarmUp *work = context;
    DfmChain *chain = &work->ensemble->chain[c];
    bool ok = start_chain(work, c, error) &&
              dfm_advance(work->ensemble, c, work->sweeps / 3, PACE_TUNING, error);
    for (int sweep = work->sweeps / 3; ok && sweep < work->sweeps; sweep++) {
        ok = dfm_advance(work->ensemble, c, 1, PACE_TUNING, error);
        if (dfm_tracks_modes(&work->ensemble->plan))
            dfm_tally_shock(&chain->tally, chain->state, work->ensemble->readings.shock);
    }
    return ok || FAIL_IN(error, "chain %d", c);
}

/* Readings are compared within the leading mode alone: in another, the factors mean other things.
 */
static void collect_readings(const WarmUp *work)
{
    DfmEnsemble *ensemble = work->ensemble;
    for (int c = 0; c < count_leading(work); c++) {
        const DfmChain *chain = &ensemble->chain[c];
        if (chain->tally.sweeps < LEAST_TALLY)
            continue;
        const DfmReading reading =
            dfm_shock_reading(&chain->tally, chain->state, ensemble->readings.shock);
        dfm_readings_add(&ensemble->readings, &reading);
    }
}

static void find_twins(const WarmUp *work)
{
    DfmEnsemble *ensemble = work->ensemble;
    const DfmState **states = NEW(const DfmState *, ensemble->chains);
    const int count = count_leading(work);
    for (int c = 0; c < count; c++)
        states[c] = ensemble->chain[c].state;
    dfm_find_twins(states, count, ensemble->readings.shock, ensemble->twins);
    free(states);
}

static bool weigh_routes(const WarmUp *work, int threads, Error *error)
{
    DfmEnsemble *ensemble = work->ensemble;
    collect_readings(work);
    if (ensemble->readings.count == 0)
        return true; /* too short a warm-up to tell anything by */
    if (!dfm_weigh_places(ensemble, ROUTE_READINGS, false, threads, error) ||
        !dfm_weigh_other_reading(ensemble, error))
        return false;
    dfm_find_eras(ensemble->chain[0].state, ensemble->chain[0].spare, ensemble->eras);
    if (!dfm_weigh_places(ensemble, ROUTE_ERAS, true, threads, error))
        return false;
    find_twins(work);
    return dfm_weigh_places(ensemble, ROUTE_TWINS, true, threads, error) &&
           dfm_impose_reading(ensemble, count_leading(work), error); /* should one have strayed */
}

long dfm_warm_up_steps(const DfmEnsemble *ensemble)
{
    return ensemble->plan.kind == DFM_TUNED ? ensemble->plan.search.rounds + 2 : 1;
}

bool dfm_warm_up(DfmEnsemble *ensemble, const Imputed *imputed, int warmup, int threads,
                 Progress *progress, Error *error)
{
    const DfmPlan *plan = &ensemble->plan;
    const bool tuned = plan->kind == DFM_TUNED;
    DfmSearch search = {.model = ensemble->model,
                        .isa = plan->isa,
                        .missing = imputed->mean,
                        .plan = plan->search,
                        .threads = threads,
                        .random = random_stream(ensemble->seed, SEARCH_STREAM),
                        .progress = progress};
    WarmUp work = {.ensemble = ensemble, .imputed = imputed, .sweeps = warmup};
    if (tuned && plan->search.rounds > 0 && !dfm_search(&search, &work.finalists, error))
        return false;
    note_modes(&work);
    bool ok =
        parallel_run(warm_chain, &work, ensemble->chains + ensemble->scouts, threads, error) &&
        (!dfm_tracks_modes(plan) || dfm_impose_reading(ensemble, count_leading(&work), error));
    progress_update(progress, tuned ? plan->search.rounds + 1 : 1);
    if (ok && tuned && plan->crossing_sweeps > 0)
        ok = weigh_routes(&work, threads, error);
    dfm_finalists_free(&work.finalists);
    return ok;
}
