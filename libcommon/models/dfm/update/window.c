#include "models/dfm/update/window.h"

#include "models/dfm/blocks.h"
#include "models/dfm/estimates.h"
#include "models/dfm/missing.h"
#include "models/dfm/scales.h"
#include "models/dfm/update/joint.h"
#include "stats/volatility.h"

#include <math.h>

/* Before the first draw. A month of great shocks takes about ten to find its variances. */
enum { HASTY_SWEEPS = 15, TUNING_SWEEPS = 15 };

typedef struct {
    const DfmExcerpt *excerpt;
    const DfmModel *model;
    Span span;
    DfmState state;
    DfmJoint *joint;
    uint64_t seed, stream;
    double *z;
    const WindowMeans *means;
    double share;                       /* of one sweep in the means */
    double *h, *h_squares, *log_shrink; /* [month][process] means */

} Chain;

/*
 * Each step has a stream of its own and uses it month by month. So updates of one fit share their
 * random numbers, whatever their data, and much of the noise in their difference cancels.
 */
static void next_stream(Chain *chain)
{
    chain->state.random = random_stream(chain->seed, chain->stream++);
    chain->state.lane_random = lanes_seed(&chain->state.random);
}

static void draw_variances(Chain *chain, DfmPace pace)
{
    DfmState *state = &chain->state;
    for (int tile = 0; tile < chain->model->tiles; tile++) {
        next_stream(chain);
        dfm_draw_tails(state, tile, false);
        next_stream(chain);
        dfm_move_volatilities(state, tile, chain->span, pace);
    }
    next_stream(chain);
    if (chain->model->spec.shared_scale)
        dfm_draw_shared_scale_from(state, chain->span.from);
}

static void draw_edges(Chain *chain)
{
    DfmState *state = &chain->state;
    const DfmModel *model = chain->model;
    for (int i = 0; i < model->series; i++) {
        if (i % LANES == 0) {
            next_stream(chain);
            KERNEL_FOR(state->isa, lanes_normal)
            (&state->lane_random, model->months, state->scratch);
        }
        for (int t = model->edge[i]; t < model->months; t++)
            CELL(state, u, i, t) = state->scratch[t].lane[i % LANES] / CELL(state, root, i, t);
        dfm_rebuild_edge(state, i);
    }
}

static void add_to_means(Chain *chain)
{
    DfmState *state = &chain->state;
    const DfmModel *model = chain->model;
    dfm_joint_put_mean(chain->joint, state);
    for (int i = 0; i < model->months * model->factors; i++)
        chain->means->f[i] += chain->share * state->f[i];
    for (int c = 0; c < model->data.cells; c++)
        chain->means->cell[c] += chain->share * dfm_missing_value(state, c);
    for (int tile = 0; tile < model->tiles; tile++) {
        const Lanes *h = TILE(state, h, tile);
        KERNEL_FOR(state->isa, lanes_log)(TILE(state, shrink, tile), model->months, state->scratch);
        for (int t = chain->span.from; t < model->months; t++)
            for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++) {
                const int at = t * model->processes + tile * LANES + lane;
                chain->h[at] += chain->share * h[t].lane[lane];
                chain->h_squares[at] += chain->share * h[t].lane[lane] * h[t].lane[lane];
                chain->log_shrink[at] += chain->share * state->scratch[t].lane[lane];
            }
    }
}

static bool draw_jointly(Chain *chain, bool counted, Error *error)
{
    if (!dfm_joint_update(chain->joint, &chain->state))
        return FAIL(error, "the precision of the last months is not positive definite; check the "
                           "newest data for absurd numbers, or fit again");
    if (counted)
        add_to_means(chain);
    next_stream(chain);
    dfm_joint_draw(chain->joint, &chain->state);
    draw_edges(chain);
    return true;
}

/*
 * Starts each path of h from the draw's value in the lead's last month. The rest of the path
 * follows by about as much as its conditional mean does, each month telling of h with precision
 * 1/2.
 */
static void move_volatilities_to(Chain *chain, HeldDraw at)
{
    DfmState *state = &chain->state;
    const int last = chain->span.from - 1;
    for (int i = 0; i < chain->model->processes; i++) {
        const float decay = (float)exp(-sqrt(state->process[i].sigma2 / 2));
        float shift = held_h(at, at.all->probes - 1, chain->excerpt->first + last, i) -
                      CELL(state, h, i, last);
        for (int t = last; t < chain->model->months; t++) {
            CELL(state, h, i, t) += shift;
            shift *= decay;
        }
        CELL(state, h, i, -1) = held_array(at, HELD_LEVEL)[i];
    }
    dfm_refresh_roots(state, dfm_all_months(chain->model));
}

/* The window's first scale remembers the draw's last. Nothing reads the lead's variances. */
static void remember_scale(Chain *chain, HeldDraw at)
{
    const int last = chain->span.from - 1;
    if (last >= 0 && held_has(at, HELD_SHARED))
        chain->state.shared[last] = 1 / held_array(at, HELD_SHARED)[chain->excerpt->first + last];
}

static bool take_draw(Chain *chain, HeldDraw at, Error *error)
{
    dfm_excerpt_load(chain->excerpt, at, &chain->state);
    move_volatilities_to(chain, at);
    remember_scale(chain, at);
    dfm_excerpt_targets(chain->excerpt, at, chain->z);
    return dfm_joint_set_z(chain->joint, chain->z, error) && draw_jointly(chain, false, error);
}

static bool sweep(Chain *chain, int sweeps, DfmPace pace, Error *error)
{
    bool ok = true;
    for (int s = 0; ok && s < sweeps; s++) {
        draw_variances(chain, pace);
        ok = draw_jointly(chain, pace == PACE_EXACT, error);
    }
    return ok;
}

static void keep_draw(const Chain *chain, HeldDraw at)
{
    const DfmState *state = &chain->state;
    const DfmModel *model = chain->model;
    const int first = chain->excerpt->first, k = model->factors;
    for (int i = chain->span.from * k; i < model->months * k; i++)
        held_array(at, HELD_F)[first * k + i] = state->f[i];
    const double *estimates = dfm_estimates(state, chain->span.from);
    for (int c = 0; c < model->data.cells; c++)
        held_array(at, HELD_MISSING)[chain->excerpt->cell[c]] = (float)estimates[c];
    for (int t = chain->span.from; model->spec.shared_scale && t < model->months; t++)
        held_array(at, HELD_SHARED)[first + t] = 1 / state->shared[t];
    float *probes = held_array(at, HELD_PROBE);
    for (int probe = 0; probe < at.all->probes; probe++) {
        const int t = at.all->probe_month[probe] - first;
        for (int i = 0; i < model->processes; i++)
            *probes++ =
                t < chain->span.from ? held_h(at, probe, first + t, i) : CELL(state, h, i, t);
    }
}

static void keep_paths(const Chain *chain, HeldDraw at)
{
    const DfmState *state = &chain->state;
    const int processes = chain->model->processes;
    for (int t = chain->span.from; t < chain->span.to; t++)
        for (int i = 0; i < processes; i++) {
            const int own = t * processes + i, cell = chain->excerpt->first * processes + own;
            const double variance = chain->h_squares[own] - chain->h[own] * chain->h[own];
            held_array(at, HELD_H_MEAN)[cell] = (float)chain->h[own];
            held_array(at, HELD_H_SD)[cell] = (float)sqrt(fmax(variance, 0));
            held_array(at, HELD_H_LAST)[cell] = CELL(state, h, i, t);
            if (!held_has(at, HELD_LOG_SCALE))
                continue;
            held_array(at, HELD_SCALE_LAST)[cell] = 1 / CELL(state, shrink, i, t);
            held_array(at, HELD_LOG_SCALE)[cell] = (float)(-2 * chain->log_shrink[own]);
        }
}

static bool run(Chain *chain, HeldDraw at, int sweeps, Error *error)
{
    dfm_excerpt_load_variances(chain->excerpt, at, &chain->state);
    bool ok = take_draw(chain, at, error) && sweep(chain, HASTY_SWEEPS, PACE_HASTY, error) &&
              sweep(chain, TUNING_SWEEPS, PACE_TUNING, error);
    for (; ok && at.draw < at.all->draws; at.draw++) {
        ok = take_draw(chain, at, error) && sweep(chain, sweeps, PACE_EXACT, error) &&
             (!chain->model->floor || dfm_measure_surprises(&chain->state, chain->z, error));
        if (ok)
            keep_draw(chain, at);
    }
    if (ok)
        keep_paths(chain, at);
    return ok;
}

bool dfm_redraw_window(const DfmExcerpt *window, const DfmHeld *held, int chain, int sweeps,
                       uint64_t seed, const WindowMeans *means, Error *error)
{
    const DfmModel *model = window->model;
    Chain own = {.excerpt = window,
                 .model = model,
                 .span = {window->lead, model->months},
                 .joint = dfm_joint_new(model, window->lead, error),
                 .seed = seed,
                 .stream = held_stream(chain, STREAMS_OF_WINDOW),
                 .means = means,
                 .share = 1.0 / held->draws / sweeps};
    if (!own.joint)
        return false;
    dfm_state_init(&own.state, model, isa_best(), random_stream(seed, own.stream++));
    Arena *arena = &own.state.arena;
    own.state.scratch = ARENA_NEW(arena, Lanes, (VOLATILITY_WORK + 1) * (model->months + 2));
    own.z = ARENA_NEW(arena, double, window->constraints.rows.lines);
    own.h = ARENA_NEW(arena, double, model->months * model->processes);
    own.h_squares = ARENA_NEW(arena, double, model->months * model->processes);
    own.log_shrink = ARENA_NEW(arena, double, model->months * model->processes);
    own.state.missing_work = dfm_missing_work_new(model, error);
    const bool ok = own.state.missing_work && run(&own, (HeldDraw){held, chain, 0}, sweeps, error);
    dfm_missing_work_free(own.state.missing_work);
    arena_free(arena);
    dfm_joint_free(own.joint);
    return ok;
}
