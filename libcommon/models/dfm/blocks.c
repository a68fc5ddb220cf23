#include "models/dfm/blocks.h"

#include "stats/volatility.h"

#include <stdlib.h>

DfmState *dfm_state_new(const DfmModel *model, Isa isa, Random random, Error *error)
{
    DfmState *state = NEW(DfmState, 1);
    Arena *arena = &state->arena;
    dfm_state_init(state, model, isa, random);
    state->loading_moments = ARENA_NEW(arena, Lanes, model->tiles * dfm_moment_count(model));
    state->pinned_fits = ARENA_NEW(arena, DfmLoadingFit, model->processes);
    state->pinned_processes = ARENA_NEW(arena, int, model->processes);
    state->scratch = ARENA_NEW(arena, Lanes, (VOLATILITY_WORK + 1) * (model->months + 2));
    state->factor_work = dfm_factor_work_new(model, arena);
    state->sign_work = dfm_sign_work_new(model, arena);
    state->missing_work = dfm_missing_work_new(model, error);
    state->trend_work = state->missing_work ? dfm_trend_work_new(model, error) : NULL;
    if (state->trend_work)
        return state;
    dfm_state_free(state);
    return NULL;
}

void dfm_state_free(DfmState *state)
{
    if (!state)
        return;
    dfm_missing_work_free(state->missing_work);
    dfm_trend_work_free(state->trend_work);
    arena_free(&state->arena);
    free(state);
}
