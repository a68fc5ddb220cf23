/*
 * A series that is seen only through noisy sums, as revised quarterly GDP is, has made-up months
 * that pin its loadings and its volatility, and these in turn pin the months. So both are drawn
 * once more with its standardised errors held in place of its values, when only the sums weigh on
 * them: the interweaving of Yu and Meng (2011).
 */
#include "models/dfm/blocks.h"

#include "gauss/small.h"
#include "stats/slice.h"

#include <math.h>

/* The sums' log-likelihood is quadratic in changes of the loadings, and of the errors' gain. */
enum { MOST_TERMS = MAX_FACTORS + 1 };
typedef struct {
    int free[MAX_FACTORS], count; /* the gain comes after the free loadings */
    double gradient[MOST_TERMS], curvature[MOST_TERMS][MOST_TERMS];
} SumsFit;

static void fit_sums(const DfmState *state, int series, SumsFit *fit)
{
    const DfmData *data = &state->model->data;
    const Sparse *rows = &data->constraints->rows;
    const int count = fit->count = dfm_list_free(state->model, series, fit->free);
    for (int r = 0; r < rows->lines; r++) {
        double slope[MOST_TERMS] = {0};
        bool involved = false;
        for (int k = rows->indptr[r]; k < rows->indptr[r + 1]; k++) {
            const int cell = rows->indices[k], month = data->cell_time[cell];
            if (data->cell_series[cell] != series)
                continue;
            involved = true;
            for (int a = 0; a < count; a++)
                slope[a] += rows->data[k] * dfm_f(state, month)[fit->free[a]];
            slope[count] += rows->data[k] * CELL(state, e, series, month);
        }
        const double miss =
            involved ? data->constraints->z[r] - sparse_dot(rows, r, state->missing) : 0;
        for (int a = 0; involved && a <= count; a++) {
            const double weighted = slope[a] / data->constraints->variance[r];
            fit->gradient[a] += weighted * miss;
            for (int b = 0; b <= count; b++)
                fit->curvature[a][b] += weighted * slope[b];
        }
    }
}

static void draw_loadings(DfmState *state, int series, SumsFit *fit)
{
    const int count = fit->count, k = state->model->factors;
    DfmLoadingFit own = {0};
    for (int a = 0; a < count; a++) {
        own.gradient[fit->free[a]] = fit->gradient[a];
        for (int b = 0; b < count; b++)
            own.curvature[fit->free[a] * k + fit->free[b]] = fit->curvature[a][b];
    }
    double factor[MAX_FACTORS * MAX_FACTORS], change[MAX_FACTORS];
    if (!dfm_loading_law(state, series, &own, factor, change))
        return;
    for (int a = 0; a < count; a++)
        change[a] += random_normal(&state->random);
    small_solve_transposed(count, factor, change);
    for (int a = 0; a < count; a++) {
        state->process[series].loading[fit->free[a]] += change[a];
        fit->gradient[count] -= fit->curvature[count][a] * change[a];
    }
}

/* The terms that change when the errors are multiplied by exp(s), and h rises by 2 s. */
typedef struct {
    double gradient, curvature;
    double h0, offset_sum;
    NormalPrior prior;
} Gain;

static double gain_log_density(double s, const void *context)
{
    const Gain *terms = context;
    const double g = exp(s), distance = terms->h0 + 2 * s - terms->prior.mean;
    return (g - 1) * (terms->gradient - (g - 1) * terms->curvature / 2) -
           terms->offset_sum / (2 * g * g) - distance * distance / (2 * terms->prior.variance);
}

static void move_series(DfmState *state, int series)
{
    const DfmModel *model = state->model;
    SumsFit fit = {0};
    fit_sums(state, series, &fit);
    draw_loadings(state, series, &fit);
    const Gain terms = {fit.gradient[fit.count], fit.curvature[fit.count][fit.count],
                        CELL(state, h, series, -1), dfm_offset_sum(state, series),
                        dfm_h0_prior(model, series)};
    const double s = slice_step(gain_log_density, &terms, 0, 0.5, &state->random), gain = exp(s);
    CELL(state, h, series, -1) += (float)(2 * s);
    for (int t = 0; t < model->months; t++) {
        CELL(state, h, series, t) += (float)(2 * s);
        CELL(state, root, series, t) /= (float)gain;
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
