#include "dfm_world.h"

#include <math.h>
#include <stdlib.h>

DfmSpec world_spec(int factors, int error_lags, int factor_lags)
{
    DfmSpec spec = dfm_default_spec();
    spec.factors = factors;
    spec.error_lags = error_lags;
    spec.factor_lags = factor_lags;
    spec.loading = (NormalPrior){0.2, 0.5};
    spec.psi = (NormalPrior){0.1, 0.09};
    spec.phi = (NormalPrior){-0.1, 0.06};
    spec.h0 = (NormalPrior){0.2, 0.4};
    spec.sigma2_shape = 6;
    spec.sigma2_scale = 1;
    spec.offset = 0.05;
    spec.outlier_a = 2;
    spec.outlier_b = 12;
    return spec;
}

DfmSpec world_robust_spec(int factors, int error_lags, int factor_lags)
{
    DfmSpec spec = world_spec(factors, error_lags, factor_lags);
    spec.errors = spec.shocks = DFM_STUDENT;
    spec.shock_degrees = 6;
    spec.shared_scale = true;
    spec.shared_degrees = 7;
    spec.shared_memory = 0.95;
    spec.persistence = 0.7;
    spec.trend_shape = 4;
    spec.trend_scale = 0.5;
    return spec;
}

static void add_structure(DfmData *data, int factors, Arena *arena)
{
    const int n = data->series;
    bool *loads = ARENA_NEW(arena, bool, n *factors), *white = ARENA_NEW(arena, bool, n);
    DfmFloor *floor = ARENA_NEW(arena, DfmFloor, n);
    int *drifting = ARENA_NEW(arena, int, 2);
    for (int i = 0; i < n; i++) {
        floor[i].whole = i < 4 ? 0.2 * (i + 1) / data->months : 0;
        for (int j = 0; j < factors; j++)
            loads[i * factors + j] = j == 0 ? i != 2 : j < 3 ? (i + j) % 3 != 2 : j % 3 == i / 6;
    }
    white[n - 1] = true;
    drifting[0] = 1;
    drifting[1] = n - 1;
    data->pattern.loads = loads;
    data->white = white;
    data->floor = floor;
    data->trend_series = drifting;
    data->trends = 2;
}

static bool is_missing(int months, int series, int i, int t)
{
    return (i == 0 && t < 4) || (i == 1 && t >= 3 && t < 7) || (i == 1 && t == 8) ||
           (i == series - 1 && t >= months - 3) || (i == 0 && t == months - 1);
}

/* Series 1's cells begin at `first`. The second sum is exact, and its last months lie in none. */
static Constraints quarterly_sums(int months, int first, int cells)
{
    const int quarters = (months - 1) / 3;
    Triplets entries = {0};
    for (int t = 0; t < 3 * quarters; t++)
        triplets_add(&entries, t / 3, first + t, (1 + t % 3) / 3.0);
    Constraints sums = {triplets_compress(&entries, quarters, cells), NEW(double, quarters),
                        NEW(double, quarters)};
    for (int q = 0; q < quarters; q++)
        sums.variance[q] = q == 1 ? 0 : 0.5 * (q + 1);
    return sums;
}

typedef enum { TRIANGULAR, STRUCTURED, QUARTERLY, FORECASTING } Shape;

static World *build(const DfmSpec *spec, int months, int series, bool loose_cells, Shape shape,
                    Isa isa, uint64_t seed)
{
    World *world = NEW(World, 1);
    int *cell_time = ARENA_NEW(&world->arena, int, months *series);
    int *cell_series = ARENA_NEW(&world->arena, int, months *series);
    DfmData data = {.months = months,
                    .series = series,
                    .cell_time = cell_time,
                    .cell_series = cell_series,
                    .pattern.anchors = spec->factors};
    for (int i = 0; i < series; i++)
        for (int t = 0; t < months; t++)
            if (is_missing(months, series, i, t) || (shape == QUARTERLY && i == 1) ||
                (shape == FORECASTING && t >= months - 2)) {
                cell_time[data.cells] = t;
                cell_series[data.cells++] = i;
            }
    for (int j = 0; j < spec->factors; j++)
        data.pattern.anchor[j] = series - 1 - j;
    if (shape == QUARTERLY) {
        int first = 0;
        while (cell_series[first] != 1)
            first++;
        world->sums = quarterly_sums(months, first, data.cells);
        data.constraints = &world->sums;
    }
    if (shape != TRIANGULAR)
        add_structure(&data, spec->factors, &world->arena);
    Error error;
    world->prior = *spec;
    world->model = dfm_model_new(spec, &data, loose_cells);
    world->state = dfm_state_new(world->model, isa, random_stream(seed, 0), &error);
    world->random = random_stream(seed, 1);
    return world;
}

World *world_new(const DfmSpec *spec, int months, int series, bool loose_cells, Isa isa,
                 uint64_t seed)
{
    return build(spec, months, series, loose_cells, TRIANGULAR, isa, seed);
}

World *world_new_structured(const DfmSpec *spec, int months, int series, bool loose_cells, Isa isa,
                            uint64_t seed)
{
    return build(spec, months, series, loose_cells, STRUCTURED, isa, seed);
}

World *world_new_quarterly(const DfmSpec *spec, int months, int series, Isa isa, uint64_t seed)
{
    return build(spec, months, series, true, QUARTERLY, isa, seed);
}

World *world_new_forecasting(const DfmSpec *spec, int months, int series, Isa isa, uint64_t seed)
{
    return build(spec, months, series, true, FORECASTING, isa, seed);
}

void world_free(World *world)
{
    dfm_state_free(world->state);
    dfm_model_free(world->model);
    constraints_free(&world->sums);
    arena_free(&world->arena);
    free(world);
}

static double draw_normal(World *world, NormalPrior prior)
{
    return prior.mean + sqrt(prior.variance) * random_normal(&world->random);
}

/* By rejection, since the offset's factor is at most 1. */
static void draw_volatility(World *world, int i)
{
    DfmState *state = world->state;
    double penalty;
    do {
        const double sigma2 =
            world->prior.sigma2_scale / random_gamma(&world->random, world->prior.sigma2_shape);
        const double level = draw_normal(world, world->prior.h0);
        double h = level;
        state->process[i].sigma2 = sigma2;
        CELL(state, h, i, -1) = (float)h;
        penalty = 0;
        for (int t = 0; t < world->model->months; t++) {
            h = draw_normal(world,
                            (NormalPrior){level + world->prior.persistence * (h - level), sigma2});
            CELL(state, h, i, t) = (float)h;
            penalty += world->prior.offset * exp(-h) / 2;
        }
    } while (random_uniform(&world->random) > exp(-penalty));
}

static double draw_student_scale(World *world, double degrees)
{
    return sqrt(degrees / 2 / random_gamma(&world->random, degrees / 2));
}

static void draw_scales(World *world, int i)
{
    const DfmSpec *prior = &world->prior;
    Random *random = &world->random;
    const double yes = random_gamma(random, prior->outlier_a),
                 no = random_gamma(random, prior->outlier_b);
    if (prior->errors == DFM_OUTLIERS)
        world->state->process[i].outlier_probability = yes / (yes + no);
    for (int t = 0; t < world->model->months; t++) {
        double scale = 1;
        if (prior->errors == DFM_STUDENT)
            scale = draw_student_scale(world, prior->degrees);
        if (prior->errors == DFM_OUTLIERS && random_uniform(random) < yes / (yes + no))
            scale = 2 + 8 * random_uniform(random);
        CELL(world->state, shrink, i, t) = (float)(world->state->shared[t] / scale);
    }
}

/* The floors tilt the joint prior of all series' variances by a factor of at most 1. */
static void draw_error_variances(World *world)
{
    const DfmModel *model = world->model;
    DfmState *state = world->state;
    double penalty;
    do {
        penalty = 0;
        for (int t = 0; world->prior.shared_scale && t < model->months; t++) {
            const double expected =
                t ? fmax(1, world->prior.shared_memory / state->shared[t - 1]) : 1;
            state->shared[t] =
                (float)(1 / (expected * draw_student_scale(world, world->prior.shared_degrees)));
        }
        for (int i = 0; i < model->series; i++) {
            draw_volatility(world, i);
            draw_scales(world, i);
            for (int t = 0; model->data.floor && t < model->months; t++)
                if (model->cell_at[i * model->months + t] < 0)
                    penalty += model->data.floor[i].whole * pow(CELL(state, shrink, i, t), 2) *
                               exp(-CELL(state, h, i, t)) / 2;
        }
    } while (penalty > 0 && random_uniform(&world->random) > exp(-penalty));
}

static void draw_trend(World *world, int d)
{
    const int months = world->model->months;
    const double sigma2 =
        world->prior.trend_scale / random_gamma(&world->random, world->prior.trend_shape);
    world->state->process[world->model->data.trend_series[d]].trend_sigma2 = sigma2;
    double *trend = world->state->trend + (ptrdiff_t)d * months;
    for (int t = 0; t < months; t++)
        trend[t] =
            draw_normal(world, t ? (NormalPrior){trend[t - 1], sigma2} : (NormalPrior){0, 1});
}

/* Fills e with one process' autoregression. */
static void draw_path(World *world, int i)
{
    DfmState *state = world->state;
    for (int t = 0; t < world->model->months; t++) {
        double e = exp(CELL(state, h, i, t) / 2.0) / CELL(state, shrink, i, t) *
                   random_normal(&world->random);
        for (int l = 1; l <= dfm_lags_of(world->model, i) && l <= t; l++)
            e += state->process[i].ar[l - 1] * CELL(state, e, i, t - l);
        CELL(state, e, i, t) = (float)e;
    }
}

void world_draw_parameters(World *world)
{
    const DfmModel *model = world->model;
    draw_error_variances(world);
    for (int d = 0; d < model->data.trends; d++)
        draw_trend(world, d);
    for (int i = 0; i < model->processes; i++) {
        DfmProcess *process = &world->state->process[i];
        for (int j = 0; j < model->factors; j++)
            if (dfm_is_free(model, i, j))
                process->loading[j] = draw_normal(world, world->prior.loading);
        do
            for (int l = 0; l < dfm_lags_of(model, i); l++)
                process->ar[l] =
                    draw_normal(world, i < model->series ? world->prior.psi : world->prior.phi);
        while (!autoregression_allowed(world->prior.region, dfm_lags_of(model, i), process->ar));
        if (i < model->series)
            continue;
        draw_volatility(world, i);
        for (int t = 0; world->prior.shocks == DFM_STUDENT && t < model->months; t++)
            CELL(world->state, shrink, i, t) =
                (float)(world->state->shared[t] /
                        draw_student_scale(world, world->prior.shock_degrees));
        draw_path(world, i);
        for (int t = 0; t < model->months; t++)
            dfm_f(world->state, t)[i - model->series] = CELL(world->state, e, i, t);
    }
    dfm_refresh_roots(world->state, dfm_all_months(model));
}

/* The sampler keeps a copy of the sums, so it has to be told of new ones. */
static void draw_sums(World *world)
{
    DfmState *state = world->state;
    Constraints *sums = &world->sums;
    for (int q = 0; q < sums->rows.lines; q++)
        sums->z[q] = draw_normal(
            world, (NormalPrior){sparse_dot(&sums->rows, q, state->missing), sums->variance[q]});
    Error error;
    dfm_missing_work_free(state->missing_work);
    state->missing_work = dfm_missing_work_new(world->model, &error);
}

void world_draw_data(World *world)
{
    const DfmModel *model = world->model;
    DfmState *state = world->state;
    for (int i = 0; i < model->series; i++) {
        draw_path(world, i);
        for (int t = 0; t < model->months; t++)
            dfm_set_error(state, i, t, CELL(state, e, i, t));
    }
    dfm_refresh_errors(state, dfm_all_months(model));
    if (model->data.constraints)
        draw_sums(world);
}

double world_y(const World *world, int series, int month)
{
    const int cell = world->model->cell_at[series * world->model->months + month];
    return cell < 0 ? CELL(world->state, x, series, month) +
                          dfm_drifting_mean(world->state, series, month)
                    : dfm_missing_value(world->state, cell);
}
