/*
 * A series that is seen only through noisy sums, as revised quarterly GDP is, has made-up months
 * that pin its loadings and its volatility, and these in turn pin the months. So both are drawn
 * once more with its standardised errors held in place of its values, when only the sums weigh on
 * them: the interweaving of Yu and Meng (2011). The few months under an exact sum, as the newest
 * quarter's, keep their values instead, and weigh on both as observed months would.
 */
#include "models/dfm/blocks.h"

#include "gauss/small.h"
#include "stats/slice.h"

#include <math.h>

/*
 * A weighted sum of squares, as a function of changes d in the loadings and in the errors' gain:
 * squares - 2 gradient' d + d' curvature d.
 */
enum { MOST_TERMS = MAX_FACTORS + 1 };
typedef struct {
    double squares, gradient[MOST_TERMS], curvature[MOST_TERMS][MOST_TERMS];
} Misses;

typedef struct {
    int series;
    int free[MAX_FACTORS], count; /* the gain comes after the free loadings */
    Misses sums;                  /* of the soft constraints */
    Misses shocks;                /* the innovations that an exact month enters */
    int exact_months;
} Fit;

static bool is_exact(const DfmModel *model, int series, int month)
{
    return model->exact[model->cell_at[series * model->months + month]];
}

static void add_miss(Misses *misses, int count, double miss, const double *slope, double weight)
{
    misses->squares += weight * miss * miss;
    for (int a = 0; a <= count; a++) {
        misses->gradient[a] += weight * slope[a] * miss;
        for (int b = 0; b <= count; b++)
            misses->curvature[a][b] += weight * slope[a] * slope[b];
    }
}

static void fit_sums(const DfmState *state, Fit *fit)
{
    const DfmData *data = &state->model->data;
    const Sparse *rows = &data->constraints->rows;
    for (int r = 0; r < rows->lines; r++) {
        double slope[MOST_TERMS] = {0};
        bool involved = false;
        for (int k = rows->indptr[r]; k < rows->indptr[r + 1]; k++) {
            const int cell = rows->indices[k], month = data->cell_time[cell];
            if (data->cell_series[cell] != fit->series || state->model->exact[cell])
                continue;
            involved = true;
            for (int a = 0; a < fit->count; a++)
                slope[a] += rows->data[k] * dfm_f(state, month)[fit->free[a]];
            slope[fit->count] += rows->data[k] * CELL(state, e, fit->series, month);
        }
        if (involved)
            add_miss(&fit->sums, fit->count,
                     data->constraints->z[r] - sparse_dot(rows, r, state->missing), slope,
                     1 / data->constraints->variance[r]);
    }
}

static void fit_shock(const DfmState *state, int t, Fit *fit)
{
    const int i = fit->series;
    double slope[MOST_TERMS] = {0};
    for (int l = 0; l <= dfm_lags_of(state->model, i) && l <= t; l++) {
        const double filter = l ? -state->process[i].ar[l - 1] : 1;
        if (!is_exact(state->model, i, t - l))
            slope[fit->count] -= filter * CELL(state, e, i, t - l);
        else
            for (int a = 0; a < fit->count; a++)
                slope[a] += filter * dfm_f(state, t - l)[fit->free[a]];
    }
    const double root = CELL(state, root, i, t);
    add_miss(&fit->shocks, fit->count, CELL(state, u, i, t), slope, root * root);
}

static void fit_shocks(const DfmState *state, Fit *fit)
{
    for (int t = 0, reach = 0; t < state->model->months; t++) {
        if (is_exact(state->model, fit->series, t)) {
            fit->exact_months++;
            reach = t + 1 + dfm_lags_of(state->model, fit->series);
        }
        if (t < reach)
            fit_shock(state, t, fit);
    }
}

/* Keeps what the gain's step reads true after the loadings have changed. */
static void shift_misses(Misses *misses, int count, const double *change)
{
    for (int a = 0; a < count; a++) {
        misses->gradient[count] -= misses->curvature[count][a] * change[a];
        misses->squares -= 2 * misses->gradient[a] * change[a];
        for (int b = 0; b < count; b++)
            misses->squares += change[a] * misses->curvature[a][b] * change[b];
    }
}

static void draw_loadings(DfmState *state, Fit *fit)
{
    const int count = fit->count, k = state->model->factors;
    DfmLoadingFit own = {0};
    for (int a = 0; a < count; a++) {
        own.gradient[fit->free[a]] = fit->sums.gradient[a] + fit->shocks.gradient[a];
        for (int b = 0; b < count; b++)
            own.curvature[fit->free[a] * k + fit->free[b]] =
                fit->sums.curvature[a][b] + fit->shocks.curvature[a][b];
    }
    double factor[MAX_FACTORS * MAX_FACTORS], change[MAX_FACTORS];
    if (!dfm_loading_law(state, fit->series, &own, factor, change))
        return;
    for (int a = 0; a < count; a++)
        change[a] += random_normal(&state->random);
    small_solve_transposed(count, factor, change);
    for (int a = 0; a < count; a++)
        state->process[fit->series].loading[fit->free[a]] += change[a];
    shift_misses(&fit->sums, count, change);
    shift_misses(&fit->shocks, count, change);
}

/* The terms that change when the errors are multiplied by exp(s), and h rises by 2 s. */
typedef struct {
    const Fit *fit;
    double h0, offset_sum;
    NormalPrior prior;
} Gain;

static double change_of_squares(const Misses *misses, int count, double gain)
{
    return (gain - 1) *
           ((gain - 1) * misses->curvature[count][count] - 2 * misses->gradient[count]);
}

static double gain_log_density(double s, const void *context)
{
    const Gain *terms = context;
    const Fit *fit = terms->fit;
    const double g = exp(s), distance = terms->h0 + 2 * s - terms->prior.mean;
    const double shocks = fit->shocks.squares + change_of_squares(&fit->shocks, fit->count, g);
    return -change_of_squares(&fit->sums, fit->count, g) / 2 - fit->exact_months * s -
           (terms->offset_sum + shocks) / (2 * g * g) -
           distance * distance / (2 * terms->prior.variance);
}

static void move_series(DfmState *state, int series)
{
    const DfmModel *model = state->model;
    Fit fit = {.series = series};
    fit.count = dfm_list_free(model, series, fit.free);
    fit_sums(state, &fit);
    fit_shocks(state, &fit);
    draw_loadings(state, &fit);
    const Gain terms = {&fit, CELL(state, h, series, -1), dfm_offset_sum(state, series),
                        dfm_h0_prior(model, series)};
    const double s = slice_step(gain_log_density, &terms, 0, 0.5, &state->random), gain = exp(s);
    CELL(state, h, series, -1) += (float)(2 * s);
    for (int t = 0; t < model->months; t++) {
        CELL(state, h, series, t) += (float)(2 * s);
        CELL(state, root, series, t) /= (float)gain;
        if (is_exact(model, series, t))
            CELL(state, e, series, t) =
                (float)(CELL(state, x, series, t) - dfm_common_part(state, series, t));
        else
            dfm_set_error(state, series, t, gain * CELL(state, e, series, t));
    }
    dfm_refresh_innovations(state, series, dfm_all_months(model));
}

void dfm_move_latent_series(DfmState *state)
{
    for (int i = 0; i < state->model->series; i++)
        if (state->model->latent[i])
            move_series(state, i);
}
