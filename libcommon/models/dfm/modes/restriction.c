#include "models/dfm/modes/restriction.h"

#include "models/dfm/modes/crossings.h"

/* Sweeps that a chain is given to come in by itself; and draws for which it may stay out. */
enum { ENTRY_SWEEPS = 50, RETUNING_SWEEPS = 30, LONGEST_EXCURSION = 50 };

static bool is_inside(const DfmEnsemble *ensemble, int c)
{
    return (int)dfm_reading_kind(ensemble->chain[c].state, &ensemble->shocked) ==
           ensemble->plan.reading;
}

static bool wait_for_entry(DfmEnsemble *ensemble, int c, Error *error)
{
    bool ok = true;
    for (int sweep = 0; ok && sweep < ENTRY_SWEEPS && !is_inside(ensemble, c); sweep++)
        ok = dfm_advance(ensemble, c, 1, PACE_EXACT, error);
    return ok;
}

/* The chain keeps its generators, so it soon parts from its guide. */
static bool follow(DfmEnsemble *ensemble, int c, int guide, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    dfm_state_copy(chain->state, ensemble->chain[guide].state);
    chain->tally = ensemble->chain[guide].tally;
    return dfm_next_draw(ensemble, c, RETUNING_SWEEPS, error);
}

bool dfm_impose_reading(DfmEnsemble *ensemble, int leading, Error *error)
{
    if (ensemble->shocked.count == 0)
        return true;
    int guide = -1;
    for (int c = 0; c < ensemble->chains; c++) {
        if (!wait_for_entry(ensemble, c, error))
            return false;
        ensemble->chain[c].restricted = is_inside(ensemble, c);
        if (c < leading && ensemble->chain[c].restricted)
            guide = c;
    }
    for (int c = 0; guide >= 0 && c < leading; c++)
        if (!ensemble->chain[c].restricted) {
            ensemble->chain[c].restricted = true;
            if (!follow(ensemble, c, guide, error))
                return false;
        }
    return true;
}

bool dfm_weigh_other_reading(DfmEnsemble *ensemble, Error *error)
{
    const int c = ensemble->chains;
    if (!ensemble->scouts || !ensemble->chain[0].restricted || is_inside(ensemble, c))
        return true;
    const DfmChain *scout = &ensemble->chain[c];
    const DfmReading reading =
        dfm_shock_reading(&scout->tally, scout->state, ensemble->readings.shock);
    DfmOtherReading *other = &ensemble->other;
    other->pair = ensemble->readings;
    other->pair.count = 1;
    dfm_readings_add(&other->pair, &reading);
    for (int j = 0; j < ensemble->model->factors; j++)
        other->latest[j] = scout->tally.latest[j] / scout->tally.sweeps;
    return other->pair.count < 2 || dfm_send_scout(ensemble, &other->log_odds, error);
}

/*
 * A Markov chain that is watched only while it is in a region is one for its law within the region,
 * so a draw outside is passed over. A chain that stays out has fallen into a mode that it may never
 * leave, and repeats its last draw instead.
 */
bool dfm_next_draw(DfmEnsemble *ensemble, int c, int sweeps, Error *error)
{
    DfmChain *chain = &ensemble->chain[c];
    if (!chain->restricted)
        return dfm_sample(ensemble, c, sweeps, error);
    dfm_state_copy(chain->last_draw, chain->state);
    for (int draw = 0; draw < LONGEST_EXCURSION; draw++) {
        if (!dfm_sample(ensemble, c, sweeps, error))
            return false;
        if (is_inside(ensemble, c))
            return true;
    }
    dfm_state_copy(chain->state, chain->last_draw);
    return true;
}
