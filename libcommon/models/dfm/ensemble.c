#include "models/dfm/ensemble.h"

#include "models/chains/parallel.h"
#include "models/dfm/modes/start.h"
#include "models/dfm/sweep.h"

#include <math.h>
#include <stdlib.h>

enum { SETTLING_SWEEPS = 40, LEAST_TALLY = 50, CROSSING_ROUNDS = 4 };

static const uint64_t SEARCH_STREAM = UINT64_C(1) << 61; /* the chains take 0, 1, ... */

DfmEnsemble *dfm_ensemble_new(const DfmModel *model, const DfmPlan *plan, int chains, uint64_t seed,
                              Error *error)
{
    DfmEnsemble *ensemble = NEW(DfmEnsemble, 1);
    *ensemble = (DfmEnsemble){.model = model,
                              .plan = *plan,
                              .seed = seed,
                              .chains = chains,
                              .chain = NEW(DfmChain, chains),
                              .readings.shock = dfm_find_shock(model)};
    for (int c = 0; c < chains; c++) {
        DfmChain *chain = &ensemble->chain[c];
        chain->state = dfm_state_new(model, plan->isa, random_stream(seed, (uint64_t)c), error);
        if (!chain->state) {
            dfm_ensemble_free(ensemble);
            return NULL;
        }
        if (plan->kind == DFM_TUNED) {
            chain->spare = dfm_state_new(model, plan->isa, random_stream(0, 0), error);
            chain->signs = dfm_sign_work_new(model, plan->isa);
        }
    }
    return ensemble;
}

void dfm_ensemble_free(DfmEnsemble *ensemble)
{
    if (!ensemble)
        return;
    for (int c = 0; c < ensemble->chains; c++) {
        dfm_state_free(ensemble->chain[c].state);
        dfm_state_free(ensemble->chain[c].spare);
        dfm_sign_work_free(ensemble->chain[c].signs);
    }
    dfm_finalists_free(&ensemble->finalists);
    free(ensemble->chain);
    free(ensemble);
}

static bool run_sweeps(DfmEnsemble *ensemble, int c, int sweeps, DfmPace pace, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    const DfmSweep how = {
        .plain = ensemble->plan.kind == DFM_PLAIN, .pace = pace, .signs = chain->signs};
    for (int sweep = 0; sweep < sweeps; sweep++)
        if (!dfm_sweep(chain->state, &how, error))
            return false;
    return true;
}

bool dfm_advance(DfmEnsemble *ensemble, int chain, int sweeps, Error *error)
{
    return run_sweeps(ensemble, chain, sweeps, PACE_EXACT, error);
}

void dfm_try_crossing(DfmEnsemble *ensemble, int c, int effort)
{
    DfmChain *chain = &ensemble->chain[c];
    if (ensemble->readings.count < 2)
        return;
    const DfmCrossing crossing =
        dfm_cross(chain->state, chain->spare, chain->signs, &ensemble->readings,
                  effort * ensemble->plan.crossing_sweeps);
    if (chain->crossings < MOST_CROSSINGS)
        chain->crossing[chain->crossings++] = crossing;
}

typedef struct {
    DfmEnsemble *ensemble;
    const Imputed *imputed;
    int sweeps, effort;
} WarmUp;

/* Every mode still in contention gets a chain, so that R-hat shows a search that could not decide.
 */
static const Pilot *mode_of(const DfmEnsemble *ensemble, int c)
{
    const int from_last = ensemble->chains - c;
    return ensemble->finalists
        .pilot[c > 0 && from_last < ensemble->finalists.contenders ? from_last : 0];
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
    if (ensemble->finalists.count)
        dfm_start_in_mode(state, mode_of(ensemble, c)->state, missing);
    else
        ok = dfm_start_at_anchors(state, missing, error);
    free(missing);
    if (!ok || ensemble->plan.kind == DFM_PLAIN)
        return ok;
    dfm_restart_shock(state, ensemble->readings.shock, c % 2 ? SHOCK_IDIOSYNCRATIC : SHOCK_COMMON);
    return run_sweeps(ensemble, c, SETTLING_SWEEPS, PACE_HASTY, error);
}

static bool warm_chain(void *context, int c, Error *error)
{
    const WarmUp *work = context;
    DfmChain *chain = &work->ensemble->chain[c];
    bool ok = start_chain(work, c, error) &&
              run_sweeps(work->ensemble, c, work->sweeps / 3, PACE_TUNING, error);
    for (int sweep = work->sweeps / 3; ok && sweep < work->sweeps; sweep++) {
        ok = run_sweeps(work->ensemble, c, 1, PACE_TUNING, error);
        dfm_tally_shock(&chain->tally, chain->state, work->ensemble->readings.shock);
    }
    return ok || FAIL_IN(error, "chain %d", c);
}

static bool cross_chain(void *context, int c, Error *error)
{
    const WarmUp *work = context;
    dfm_try_crossing(work->ensemble, c, work->effort);
    return run_sweeps(work->ensemble, c, SETTLING_SWEEPS, PACE_TUNING, error);
}

/* Readings are compared within the leading mode alone: in another, the factors mean other things.
 */
static void collect_readings(DfmEnsemble *ensemble)
{
    for (int c = 0; c < ensemble->chains; c++) {
        const DfmChain *chain = &ensemble->chain[c];
        if (chain->tally.sweeps < LEAST_TALLY || mode_of(ensemble, c) != mode_of(ensemble, 0))
            continue;
        const DfmReading reading =
            dfm_shock_reading(&chain->tally, chain->state, ensemble->readings.shock);
        dfm_readings_add(&ensemble->readings, ensemble->model, &reading);
    }
}

static bool chains_are_split(const DfmEnsemble *ensemble)
{
    const int first = dfm_nearest_reading(&ensemble->readings, ensemble->chain[0].state);
    for (int c = 1; c < ensemble->chains; c++)
        if (dfm_nearest_reading(&ensemble->readings, ensemble->chain[c].state) != first)
            return true;
    return false;
}

long dfm_warm_up_steps(const DfmEnsemble *ensemble)
{
    return ensemble->plan.kind == DFM_TUNED ? ensemble->plan.search_rounds + 2 : 1;
}

bool dfm_warm_up(DfmEnsemble *ensemble, const Imputed *imputed, int warmup, int threads,
                 Progress *progress, Error *error)
{
    const DfmPlan *plan = &ensemble->plan;
    const bool tuned = plan->kind == DFM_TUNED;
    DfmSearch search = {.model = ensemble->model,
                        .isa = plan->isa,
                        .missing = imputed->mean,
                        .rounds = plan->search_rounds,
                        .threads = threads,
                        .random = random_stream(ensemble->seed, SEARCH_STREAM),
                        .progress = progress};
    if (tuned && plan->search_rounds > 0 && !dfm_search(&search, &ensemble->finalists, error))
        return false;
    WarmUp work = {.ensemble = ensemble, .imputed = imputed, .sweeps = warmup, .effort = 1};
    bool ok = parallel_run(warm_chain, &work, ensemble->chains, threads, error);
    progress_update(progress, tuned ? plan->search_rounds + 1 : 1);
    if (ok && tuned && plan->crossing_sweeps > 0)
        collect_readings(ensemble);
    for (int round = 0; ok && round < CROSSING_ROUNDS && chains_are_split(ensemble); round++) {
        ok = parallel_run(cross_chain, &work, ensemble->chains, threads, error);
        work.effort *= 2;
    }
    return ok;
}
