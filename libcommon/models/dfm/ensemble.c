#include "models/dfm/ensemble.h"

#include "models/dfm/sweep.h"

#include <stdlib.h>

/* The chains take 0, 1, ... */
static const uint64_t SPARE_STREAM = UINT64_C(1) << 60, SCOUT_STREAM = UINT64_C(1) << 59;

static bool make_chain(DfmEnsemble *ensemble, int c, Error *error)
{
    const DfmModel *model = ensemble->model;
    const Isa isa = ensemble->plan.isa;
    const uint64_t stream = c < ensemble->chains ? (uint64_t)c : SCOUT_STREAM;
    const Random unused = random_stream(ensemble->seed, SPARE_STREAM);
    DfmChain *chain = &ensemble->chain[c];
    chain->state = dfm_state_new(model, isa, random_stream(ensemble->seed, stream), error);
    if (chain->state && ensemble->plan.kind == DFM_TUNED)
        chain->spare = dfm_state_new(model, isa, unused, error);
    if (chain->state && ensemble->shocked.count > 0)
        chain->last_draw = dfm_state_new(model, isa, unused, error);
    return chain->state != NULL;
}

DfmEnsemble *dfm_ensemble_new(const DfmModel *model, const DfmPlan *plan, int chains, uint64_t seed,
                              Error *error)
{
    DfmEnsemble *ensemble = NEW(DfmEnsemble, 1);
    *ensemble = (DfmEnsemble){.model = model,
                              .plan = *plan,
                              .seed = seed,
                              .chains = chains,
                              .eras = dfm_rivals_new(model->months),
                              .twins = dfm_rivals_new(model->months),
                              .chain = NEW(DfmChain, chains + 1),
                              .readings = {dfm_find_shock(model), model->factors}};
    if (plan->kind == DFM_TUNED && plan->reading != READING_WEIGHED)
        ensemble->shocked = dfm_find_shocked_months(model, 0, ensemble->readings.shock);
    ensemble->scouts = ensemble->shocked.count > 0 && plan->crossing_sweeps > 0;
    for (int c = 0; c < chains + ensemble->scouts; c++)
        if (!make_chain(ensemble, c, error)) {
            dfm_ensemble_free(ensemble);
            return NULL;
        }
    return ensemble;
}

void dfm_ensemble_free(DfmEnsemble *ensemble)
{
    if (!ensemble)
        return;
    for (int c = 0; c < ensemble->chains + ensemble->scouts; c++) {
        dfm_state_free(ensemble->chain[c].last_draw);
        dfm_state_free(ensemble->chain[c].state);
        dfm_state_free(ensemble->chain[c].spare);
    }
    free(ensemble->eras);
    free(ensemble->twins);
    free(ensemble->chain);
    free(ensemble);
}

bool dfm_advance(DfmEnsemble *ensemble, int c, int sweeps, DfmPace pace, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    const DfmSweep how = {.plain = ensemble->plan.kind == DFM_PLAIN, .pace = pace};
    for (int sweep = 0; sweep < sweeps; sweep++)
        if (!dfm_sweep(chain->state, &how, error))
            return false;
    return true;
}

void dfm_ensemble_regions(DfmEnsemble *ensemble, Regions *regions)
{
    regions_add(regions, &ensemble->modes, sizeof ensemble->modes);
    regions_add(regions, &ensemble->readings, sizeof ensemble->readings);
    regions_add(regions, ensemble->eras, dfm_rivals_bytes(ensemble->eras));
    regions_add(regions, ensemble->twins, dfm_rivals_bytes(ensemble->twins));
    regions_add(regions, ensemble->contested, sizeof ensemble->contested);
    regions_add(regions, &ensemble->other, sizeof ensemble->other);
    regions_add(regions, ensemble->chain[ensemble->chains].tries, sizeof ensemble->chain->tries);
    for (int c = 0; c < ensemble->chains; c++) {
        DfmChain *chain = &ensemble->chain[c];
        DfmState *state = chain->state;
        regions_add(regions, &chain->restricted, sizeof chain->restricted);
        regions_add(regions, &chain->sweeps, sizeof chain->sweeps);
        regions_add(regions, chain->tries, sizeof chain->tries);
        regions_add(regions, &state->random, sizeof state->random);
        regions_add(regions, &state->lane_random, sizeof state->lane_random);
        for (int i = 0; i < DFM_PARTS; i++) {
            const DfmPart part = dfm_state_part(state, i);
            regions_add(regions, part.start, part.bytes);
        }
    }
}
