#include "models/dfm/sweep.h"

#include <time.h>

static bool overrelaxes(const DfmSweep *how)
{
    return !how->plain && how->pace != PACE_HASTY;
}

static bool factors(DfmState *state, const DfmSweep *how)
{
    return dfm_draw_factors_only(state,
                                 overrelaxes(how) ? dfm_factor_overrelaxation(state->model) : 0);
}

static bool loadings(DfmState *state, const DfmSweep *how)
{
    if (how->observe) {
        dfm_refresh_errors(state, dfm_all_months(state->model));
        how->observe(state, how->context);
    }
    dfm_draw_loadings(state, overrelaxes(how) ? LOADING_OVERRELAXATION : 0);
    if (!how->plain && how->pace != PACE_EXACT)
        dfm_learn_flips(state, how->pace == PACE_HASTY);
    return true;
}

static bool ridges(DfmState *state, const DfmSweep *how)
{
    dfm_move_along_ridges(state, how->order == SWEEP_WHOLE, how->pace);
    return true;
}

static void ar_terms(DfmState *state, int tile, const DfmSweep *how)
{
    dfm_draw_autoregressions(state, tile, overrelaxes(how) ? AR_OVERRELAXATION : 0);
}

static void volatilities(DfmState *state, int tile, const DfmSweep *how)
{
    if (how->plain)
        dfm_draw_volatilities_by_mixture(state, tile);
    else
        dfm_move_volatility_laws(state, tile, how->hold_sigma2, how->pace);
    dfm_draw_tails(state, tile, how->order == SWEEP_WHOLE);
}

/* Far from equilibrium the joint move of the volatilities may be refused; these draws never are. */
static void volatility_parameters(DfmState *state, int tile, const DfmSweep *how)
{
    if (!how->plain && how->pace == PACE_EXACT)
        return;
    if (!how->hold_sigma2)
        dfm_draw_sigma2(state, tile);
    dfm_draw_h0(state, tile);
}

static bool shared_scale(DfmState *state, const DfmSweep *how)
{
    (void)how;
    if (state->model->spec.shared_scale)
        dfm_draw_shared_scale(state);
    return true;
}

static bool scale_level(DfmState *state, const DfmSweep *how)
{
    (void)how;
    if (state->model->spec.shared_scale)
        dfm_move_scale_level(state);
    return true;
}

static bool trends(DfmState *state, const DfmSweep *how)
{
    (void)how;
    return dfm_draw_trends(state);
}

static bool gaps(DfmState *state, const DfmSweep *how)
{
    (void)how;
    dfm_move_gaps(state);
    return true;
}

static bool missing(DfmState *state, const DfmSweep *how)
{
    (void)how;
    return dfm_draw_missing(state);
}

static bool latent(DfmState *state, const DfmSweep *how)
{
    (void)how;
    dfm_move_latent_series(state);
    return true;
}

static bool signs(DfmState *state, const DfmSweep *how)
{
    if (how->pace != PACE_HASTY)
        dfm_flip_signs(state, how->pace);
    return true;
}

enum {
    ADDED_MOVE = 1,    /* no part of the textbook sampler */
    WHOLE_ONLY = 2,    /* no part of a reversible sweep */
    READS_MOMENTS = 4, /* those of dfm_measure_loadings, and not the errors */
    KEEPS_MOMENTS = 8,
    SPOILS_ERRORS = 16
};

/* A block updates either the whole state, or one tile given the factors and loadings. */
typedef struct {
    const char *name;
    bool (*update)(DfmState *state, const DfmSweep *how);
    void (*update_tile)(DfmState *state, int tile, const DfmSweep *how);
    int traits;
} GibbsBlock;

static const GibbsBlock BLOCKS[] = {
    {"factors", factors, NULL, SPOILS_ERRORS},
    {"loadings", loadings, NULL, READS_MOMENTS | SPOILS_ERRORS | KEEPS_MOMENTS},
    {"ridge moves", ridges, NULL, READS_MOMENTS | SPOILS_ERRORS | ADDED_MOVE},
    {"AR terms", NULL, ar_terms, 0},
    {"volatilities", NULL, volatilities, 0},
    {"volatility parameters", NULL, volatility_parameters, 0},
    {"shared scale", shared_scale, NULL, 0},
    {"scale level", scale_level, NULL, ADDED_MOVE | WHOLE_ONLY},
    {"drifting means", trends, NULL, 0},
    {"gap moves", gaps, NULL, WHOLE_ONLY},
    {"missing cells", missing, NULL, 0},
    {"latent series", latent, NULL, ADDED_MOVE | WHOLE_ONLY},
    {"sign moves", signs, NULL, ADDED_MOVE},
};
_Static_assert(COUNT_OF(BLOCKS) <= MOST_BLOCKS, "callers size their timings by MOST_BLOCKS");

const char *dfm_block_name(int block)
{
    return block < (int)COUNT_OF(BLOCKS) ? BLOCKS[block].name : NULL;
}

/* A sweep under way. */
typedef struct {
    DfmState *state;
    const DfmSweep *how;
    const GibbsBlock *block[COUNT_OF(BLOCKS)]; /* those that it runs, in its order */
    int count;
    bool moments_current, errors_current;
    double clock;
} Pass;

/* Charges the time since the last call to `block`, unless that is NULL. */
static void lap(Pass *pass, const GibbsBlock *block)
{
    if (!pass->how->seconds)
        return;
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (block)
        pass->how->seconds[block - BLOCKS] += now - pass->clock;
    pass->clock = now;
}

static Pass begin_pass(DfmState *state, const DfmSweep *how)
{
    const int left_out =
        (how->plain ? ADDED_MOVE : 0) | (how->order == SWEEP_WHOLE ? 0 : WHOLE_ONLY);
    Pass pass = {.state = state, .how = how, .errors_current = true};
    for (size_t i = 0; i < COUNT_OF(BLOCKS); i++) {
        const GibbsBlock *block =
            &BLOCKS[how->order == SWEEP_BACKWARDS ? COUNT_OF(BLOCKS) - 1 - i : i];
        if (!(block->traits & left_out))
            pass.block[pass.count++] = block;
    }
    lap(&pass, NULL);
    return pass;
}

/* Tiles are independent, so each goes through a run of such blocks while it is in cache. */
static void run_by_tiles(Pass *pass, int first, int end)
{
    const DfmModel *model = pass->state->model;
    for (int tile = 0; tile < model->tiles; tile++) {
        if (!pass->errors_current)
            dfm_refresh_tile(pass->state, tile, dfm_all_months(model));
        for (int b = first; b < end; b++) {
            pass->block[b]->update_tile(pass->state, tile, pass->how);
            lap(pass, pass->block[b]);
        }
    }
    pass->errors_current = true;
    pass->moments_current = false;
}

/* Of a standardised series: beside 1 / this, the precision that the model gives a cell is lost. */
static const double TINY_VARIANCE = 1e-10;

/* For a block that failed. It speaks only of what this model has. */
static const char *remedy(const DfmModel *model, const GibbsBlock *block)
{
    const Constraints *constraints = block->update == missing ? model->data.constraints : NULL;
    for (int r = 0; constraints && r < constraints->rows.lines; r++)
        if (constraints->variance[r] > 0 && constraints->variance[r] < TINY_VARIANCE)
            return "make a soft constraint of tiny variance a hard one";
    return model->spec.region == AR_BELOW_ONE
               ? "drop series that repeat others exactly, raise dfm.offset or set dfm.restriction "
                 "to \"stationary\""
               : "drop series that repeat others exactly, or raise dfm.offset";
}

static void mend_errors(Pass *pass)
{
    if (!pass->errors_current)
        dfm_refresh_errors(pass->state, dfm_all_months(pass->state->model));
}

static bool run_whole(Pass *pass, const GibbsBlock *block, Error *error)
{
    DfmState *state = pass->state;
    if (!(block->traits & READS_MOMENTS))
        mend_errors(pass);
    else if (!pass->moments_current)
        dfm_measure_loadings(state);
    const bool ok = block->update(state, pass->how);
    pass->errors_current = !(block->traits & SPOILS_ERRORS);
    pass->moments_current = block->traits & KEEPS_MOMENTS;
    lap(pass, block);
    return ok || FAIL(error, "the precision of the %s is not positive definite; %s", block->name,
                      remedy(state->model, block));
}

bool dfm_sweep(DfmState *state, const DfmSweep *how, Error *error)
{
    Pass pass = begin_pass(state, how);
    for (int b = 0; b < pass.count;) {
        const int first = b;
        while (b < pass.count && pass.block[b]->update_tile)
            b++;
        if (b > first)
            run_by_tiles(&pass, first, b);
        else if (!run_whole(&pass, pass.block[b++], error))
            return false;
    }
    mend_errors(&pass);
    return true;
}
