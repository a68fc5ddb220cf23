/* The scales that give the innovations fat tails: each one's own, and the one that all share. */
#include "models/dfm/scales.h"

#include "models/dfm/blocks.h"
#include "models/dfm/scale_path.h"
#include "stats/fat_tails.h"

#include <math.h>
#include <string.h>

/* Of every process in the tile. */
static FatTails view_errors(const DfmState *state, int tile)
{
    const DfmModel *model = state->model;
    return (FatTails){
        .length = model->months,
        .end = dfm_lanes_below(model->processes, tile),
        .u = TILE(state, u, tile),
        .h = TILE(state, h, tile),
        .floor = dfm_floor_of(model, tile, 0),
        .shared = state->shared,
        .shrink = TILE(state, shrink, tile),
        .root = TILE(state, root, tile),
    };
}

static void draw_outliers(DfmState *state, int tile, const FatTails *errors, bool chance_too)
{
    const DfmSpec *spec = &state->model->spec;
    DfmProcess *process = state->process + (ptrdiff_t)tile * LANES;
    Lanes probability, count;
    for (int lane = 0; lane < LANES; lane++)
        probability.lane[lane] = (float)process[lane].outlier_probability;
    KERNEL_FOR(state->isa, fat_tails_outliers)(errors, &probability, &state->lane_random, &count);
    for (int lane = 0; chance_too && lane < errors->end; lane++) {
        const double outliers = count.lane[lane];
        const double yes = random_gamma(&state->random, spec->outlier_a + outliers);
        const double no = random_gamma(&state->random, spec->outlier_b + errors->length - outliers);
        process[lane].outlier_probability = yes / (yes + no);
    }
}

static void draw_student(DfmState *state, const FatTails *innovations, double degrees)
{
    if (innovations->first < innovations->end)
        KERNEL_FOR(state->isa, fat_tails_student)(innovations, (float)degrees, &state->lane_random);
}

void dfm_draw_tails(DfmState *state, int tile, bool chance_too)
{
    const DfmSpec *spec = &state->model->spec;
    FatTails errors = view_errors(state, tile), shocks = errors;
    errors.end = shocks.first = dfm_lanes_below(state->model->series, tile);
    if (spec->errors == DFM_STUDENT)
        draw_student(state, &errors, spec->degrees);
    if (spec->errors == DFM_OUTLIERS)
        draw_outliers(state, tile, &errors, chance_too);
    if (spec->shocks == DFM_STUDENT)
        draw_student(state, &shocks, spec->shock_degrees);
}

/* Divides a process' innovations by gain[t] from month `from` on. */
static void rescale_innovations(DfmState *state, int process, int from, const float *gain)
{
    for (int t = from; t < state->model->months; t++)
        CELL(state, u, process, t) /= gain[t];
}

static void rebuild_factor(DfmState *state, int factor, int from)
{
    const int process = state->model->series + factor;
    for (int t = from; t < state->model->months; t++) {
        double f = CELL(state, u, process, t);
        for (int l = 0; l < state->model->spec.factor_lags; l++)
            f += state->process[process].ar[l] * CELL(state, e, process, t - 1 - l);
        dfm_f(state, t)[factor] = CELL(state, e, process, t) = (float)f;
    }
}

/* The first month, from `from` on, after which nothing bears on the factors. */
static int first_blank_month(const DfmState *state, int from)
{
    const DfmModel *model = state->model;
    int blank = state->restraints.factor_count ? model->months : from;
    for (int i = 0; i < model->series; i++)
        blank = model->edge[i] > blank ? model->edge[i] : blank;
    return blank;
}

/* Each month's innovations, but for those beyond a series' edge. */
static void weigh_months(const DfmState *state, Lanes *work, ScaleMonth *month)
{
    const DfmModel *model = state->model;
    const int months = model->months;
    Lanes *squares = memset(work, 0, (size_t)months * sizeof(Lanes));
    int *ending = memset(squares + months, 0, (size_t)(months + 1) * sizeof(int));
    for (int tile = 0; tile < model->tiles; tile++) {
        const FatTails errors = view_errors(state, tile);
        Lanes edges = {0};
        for (int lane = 0; lane < errors.end; lane++) {
            const int edge = model->edge[tile * LANES + lane];
            edges.lane[lane] = (float)edge;
            ending[edge]++;
        }
        KERNEL_FOR(state->isa, fat_tails_add_squares)(&errors, &edges, squares);
    }
    for (int t = 0, counted = model->processes; t < months; t++) {
        const double precision = (double)state->shared[t] * state->shared[t];
        double sum = 0;
        for (int lane = 0; lane < LANES; lane++)
            sum += squares[t].lane[lane];
        counted -= ending[t];
        month[t] =
            (ScaleMonth){.count = counted, .squares = sum / precision, .precision = precision};
    }
}

/*
 * Beyond a series' edge nothing is known, so its standardised innovations are held there, and the
 * factors' too where no series has data. Holding the innovations themselves would let made-up data
 * pin the scale of a month being forecast.
 */
void dfm_draw_shared_scale_from(DfmState *state, int from)
{
    const DfmModel *model = state->model;
    const int months = model->months, blank = first_blank_month(state, from);
    ScaleMonth *month = (ScaleMonth *)state->scratch;
    Lanes *work = state->scratch + months;
    weigh_months(state, work, month);
    const ScalePrior prior = {model->spec.shared_degrees, model->spec.shared_memory};
    scale_path_draw(prior, month, (Span){from, blank}, months, &state->random);

    float *gain = (float *)work;
    for (int t = 0; t < months; t++) {
        gain[t] = t < from ? 1 : (float)(sqrt(month[t].precision) / state->shared[t]);
        state->shared[t] *= gain[t];
    }
    for (int tile = 0; tile < model->tiles; tile++) {
        const FatTails errors = view_errors(state, tile);
        KERNEL_FOR(state->isa, fat_tails_rescale)(&errors, gain);
    }
    for (int i = 0; i < model->series; i++) {
        rescale_innovations(state, i, model->edge[i], gain);
        dfm_rebuild_edge(state, i);
    }
    for (int j = 0; j < model->factors; j++) {
        rescale_innovations(state, model->series + j, blank, gain);
        rebuild_factor(state, j, blank);
    }
}

void dfm_draw_shared_scale(DfmState *state)
{
    dfm_draw_shared_scale_from(state, 0);
}
