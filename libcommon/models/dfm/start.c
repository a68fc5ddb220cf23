#include "models/dfm/start.h"

#include "models/dfm/blocks.h"
#include "models/dfm/sweep.h"

#include <math.h>
#include <string.h>

/* Scattered factors are not held, and the sweeps that follow go on fitting them. */
enum { HELD_SWEEPS = 30, SCATTERED_SWEEPS = 15 };

/* While the rest is fitted, an anchor's errors are held at this log-volatility: 14% of its spread.
 */
static const float HELD_LOG_VOLATILITY = -4;

void dfm_cover_innovations(DfmState *state)
{
    const Span span = dfm_all_months(state->model);
    /* A two-sided exponential average of the squared standardised innovations. */
    const float decay = 0.75F, weight = (1 - decay) / (1 + decay), tolerated = 2;
    Lanes *earlier = state->scratch;
    for (int tile = 0; tile < state->model->tiles; tile++) {
        const Lanes *u = TILE(state, u, tile), *root = TILE(state, root, tile);
        Lanes *h = TILE(state, h, tile);
        for (int lane = 0; lane < LANES; lane++) {
            float sum = 0;
            for (int t = span.from; t < span.to; t++) {
                const float z = u[t].lane[lane] * root[t].lane[lane];
                earlier[t].lane[lane] = decay * sum;
                sum = decay * sum + z * z;
            }
            sum = 0;
            for (int t = span.to - 1; t >= span.from; t--) {
                const float z = u[t].lane[lane] * root[t].lane[lane];
                sum = decay * sum + z * z;
                const float excess = weight * (earlier[t].lane[lane] + sum) / tolerated;
                if (excess > 1)
                    h[t].lane[lane] += logf(excess);
            }
        }
    }
    dfm_refresh_roots(state, span);
}

/*
 * A path of h that is let go far from h_0, or far below its errors, overshoots. So h_0 is held too,
 * unless its prior does that, and a missing cell's error is dropped: else both grow at each hold.
 */
static void hold_anchors(DfmState *state)
{
    const DfmModel *model = state->model;
    for (int j = 0; j < model->data.pattern.anchors; j++) {
        const int anchor = model->data.pattern.anchor[j];
        if (dfm_h0_prior(model, anchor).variance > state->process[anchor].sigma2)
            CELL(state, h, anchor, -1) = HELD_LOG_VOLATILITY;
        for (int t = 0; t < model->months; t++) {
            CELL(state, h, anchor, t) = HELD_LOG_VOLATILITY;
            CELL(state, shrink, anchor, t) = state->shared[t];
            if (model->cell_at[anchor * model->months + t] >= 0)
                dfm_set_error(state, anchor, t, 0);
        }
        memset(state->process[anchor].ar, 0, sizeof state->process[anchor].ar);
    }
    dfm_refresh_roots(state, dfm_all_months(model));
}

static void refit_loadings(DfmState *state)
{
    const Span all = dfm_all_months(state->model);
    dfm_refresh_roots(state, all);
    dfm_refresh_errors(state, all);
    dfm_measure_loadings(state);
    dfm_draw_loadings(state, 0);
    dfm_refresh_errors(state, all);
    dfm_cover_innovations(state);
}

static bool fit_around_factors(DfmState *state, const double *missing, bool held, Error *error)
{
    refit_loadings(state);
    if (missing)
        dfm_set_missing(state, missing);
    for (int sweep = 0; sweep < (held ? HELD_SWEEPS : SCATTERED_SWEEPS); sweep++) {
        if (held)
            hold_anchors(state);
        dfm_refresh_errors(state, dfm_all_months(state->model));
        if (!dfm_sweep(state, &(DfmSweep){.pace = PACE_HASTY, .hold_sigma2 = true}, error))
            return false;
    }
    return true;
}

bool dfm_start_at_anchors(DfmState *state, const double *missing, Error *error)
{
    const DfmModel *model = state->model;
    for (int t = 0; t < model->months; t++)
        for (int j = 0; j < model->factors; j++)
            dfm_f(state, t)[j] = CELL(state, x, model->data.pattern.anchor[j], t);
    return fit_around_factors(state, missing, true, error);
}

/*
 * A series of the factor's block, each as likely; the anchor if there is none. One that loads on
 * all factors is of no block, and could start this factor in the place of another.
 */
static int random_member(DfmState *state, int factor)
{
    const DfmModel *model = state->model;
    int free[MAX_FACTORS], member = model->data.pattern.anchor[factor];
    for (int i = 0, seen = 0; i < model->series; i++)
        if (dfm_is_free(model, i, factor) && !dfm_is_anchor(model, i) &&
            dfm_list_free(model, i, free) < model->factors &&
            random_below(&state->random, ++seen) == 0)
            member = i;
    return member;
}

/* Uniform on (-1, 1). */
static float random_offset(DfmState *state)
{
    return (float)(2 * random_uniform(&state->random) - 1);
}

bool dfm_start_scattered(DfmState *state, const double *missing, Error *error)
{
    const DfmModel *model = state->model;
    for (int j = 0; j < model->factors; j++) {
        const int anchor = model->data.pattern.anchor[j], member = random_member(state, j);
        float agreement = 0;
        for (int t = 0; t < model->months; t++)
            agreement += CELL(state, x, anchor, t) * CELL(state, x, member, t);
        const float scale = expf(random_offset(state)) / 2, sign = copysignf(1, agreement);
        for (int t = 0; t < model->months; t++)
            dfm_f(state, t)[j] =
                scale * (CELL(state, x, anchor, t) + sign * CELL(state, x, member, t));
    }
    for (int i = 0; i < model->processes; i++) {
        const float level = 2 * random_offset(state) - 1;
        for (int t = -1; t < model->months; t++)
            CELL(state, h, i, t) = level;
    }
    return fit_around_factors(state, missing, false, error);
}

static void start_at_noise(DfmState *state, int factor)
{
    const float log_variance = -3;
    for (int t = 0; t < state->model->months; t++) {
        dfm_f(state, t)[factor] = expf(log_variance / 2) * (float)random_normal(&state->random);
        CELL(state, h, state->model->series + factor, t) = log_variance;
    }
}

void dfm_start_from(DfmState *state, const DfmState *source, const int *origin)
{
    const DfmModel *model = state->model;
    for (int i = 0; i < model->series; i++) {
        dfm_copy_process(state, i, source, i);
        for (int j = 0; j < model->factors; j++)
            if (dfm_is_free(model, i, j))
                state->process[i].loading[j] =
                    origin[j] < 0 ? 0 : source->process[i].loading[origin[j]];
    }
    for (int j = 0; j < model->factors; j++) {
        if (origin[j] < 0) {
            start_at_noise(state, j);
            continue;
        }
        dfm_copy_process(state, model->series + j, source, model->series + origin[j]);
        for (int t = 0; t < model->months; t++)
            dfm_f(state, t)[j] = dfm_f(source, t)[origin[j]];
    }
    memcpy(state->missing, source->missing, (size_t)model->data.cells * sizeof *state->missing);
    refit_loadings(state);
}

void dfm_start_in_mode(DfmState *state, const DfmState *source, const double *missing)
{
    int same[MAX_FACTORS];
    for (int j = 0; j < MAX_FACTORS; j++)
        same[j] = j;
    dfm_start_from(state, source, same);
    dfm_set_missing(state, missing);
    dfm_cover_innovations(state);
}

void dfm_start_as_given(DfmState *state, const double *missing)
{
    refit_loadings(state);
    dfm_set_missing(state, missing);
    dfm_cover_innovations(state);
}
