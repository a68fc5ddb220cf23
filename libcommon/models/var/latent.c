/*
 * Write the latent series' errors as e_L = G e_O + C z, where e_O are the other series' errors, z
 * is white noise and C is lower triangular. The move holds the other equations and their part of
 * Sigma. Its coordinates are the latent equations' coefficients and, for each latent series, a row
 * of [G C], with the log of C's diagonal. The likelihood stays smooth in these as C nears
 * singularity, where the inverse Wishart prior pushes whatever aggregation hides.
 *
 * The gradient of the integrated likelihood is the mean, over the cells, of that of the complete
 * one (Fisher's identity). So it needs only the cells' means and nearby covariances.
 */
#include "models/var/latent.h"

#include "gauss/small.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

struct VarLatentWork {
    VarState *state;
    VarMissingWork *missing;
    Hamiltonian sampler;
    int others; /* how many series are not latent */
    int *order; /* those series, and then the latent ones */
    double *x;

    /* The series are in that order along the axes marked *. */
    double *loading;      /* [latent][series*] G and C */
    double *whitener;     /* [latent][series] C^-1 [-G I], which makes z of the errors */
    double *score;        /* [latent][series*] the gradient in G and C, times C' */
    double *shock;        /* [row][latent] z times the weight */
    double *cross;        /* [latent][window + 1] sum of weight E[z (window, 1)'] */
    double *with_error;   /* [series] sum of weight E[z e'] for one z, with the prior's share */
    double *filter;       /* [series][window + 1] of the errors */
    double *shock_filter; /* [latent][window + 1] of z */
    double *spread;       /* [window][window] */
    double *square;       /* [series][series] */
};

size_t var_latent_dimension(const VarModel *model)
{
    const size_t m = model->latent_series;
    return m * (model->regressors + model->series - m) + m * (m + 1) / 2;
}

/* A latent series' coordinates are its coefficients, and then its row of [G C] to the diagonal. */
static size_t first_coordinate(const VarLatentWork *work, int latent)
{
    const size_t k = work->state->model->regressors;
    return latent * (k + work->others) + (size_t)latent * (latent + 1) / 2;
}

/* With Sigma = R R' in the move's order, [G C] = [R_LO R_OO^-1, R_LL]. */
static bool read_position(VarLatentWork *work)
{
    const VarState *state = work->state;
    const int n = state->model->series, k = state->model->regressors, others = work->others;
    double *root = work->square;
    for (int i = 0; i < n * n; i++)
        root[i] = state->sigma[work->order[i / n] * n + work->order[i % n]];
    if (!small_factor(n, root))
        return false;
    cblas_dtrsm(CblasRowMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, n - others,
                others, 1, root, n, root + others * n, n);
    for (int i = others; i < n; i++) {
        double *x = work->x + first_coordinate(work, i - others);
        memcpy(x, state->coefficient + work->order[i] * k, k * sizeof *x);
        memcpy(x + k, root + i * n, i * sizeof *x);
        x[k + i] = log(root[i * n + i]);
    }
    return true;
}

static void write_position(VarLatentWork *work, const double *position)
{
    VarState *state = work->state;
    const int n = state->model->series, k = state->model->regressors, others = work->others;
    const int *order = work->order;
    for (int i = others; i < n; i++) {
        const double *x = position + first_coordinate(work, i - others);
        double *loading = work->loading + (i - others) * n;
        memcpy(state->coefficient + order[i] * k, x, k * sizeof *x);
        memcpy(loading, x + k, i * sizeof *x);
        loading[i] = exp(x[k + i]);

        /* Row j of Sigma is whole up to `others` when its turn comes, j = i included. */
        for (int j = 0; j <= i; j++) {
            double sum = j < others ? 0
                                    : small_dot(j - others + 1, loading + others,
                                                work->loading + (j - others) * n + others);
            for (int o = 0; o < others; o++)
                sum += loading[o] * state->sigma[order[j] * n + order[o]];
            state->sigma[order[i] * n + order[j]] = state->sigma[order[j] * n + order[i]] = sum;
        }
    }
}

/* matrix = C^-1 matrix, or C'^-1 matrix. */
static void divide_by_root(const VarLatentWork *work, CBLAS_TRANSPOSE transposed, double *matrix,
                           int width)
{
    const VarModel *model = work->state->model;
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasLower, transposed, CblasNonUnit,
                model->latent_series, width, 1, work->loading + work->others, model->series, matrix,
                width);
}

static void measure_whitener(VarLatentWork *work)
{
    const int n = work->state->model->series, others = work->others;
    for (int i = 0; i < n - others; i++)
        for (int j = 0; j < n; j++)
            work->whitener[i * n + work->order[j]] =
                j < others ? -work->loading[i * n + j] : j == others + i;
    divide_by_root(work, CblasNoTrans, work->whitener, n);
}

/* Each moment is that of the cells' means, plus what their spread adds. */
static void measure_cross(VarLatentWork *work)
{
    const VarState *state = work->state;
    const VarModel *model = state->model;
    const int n = model->series, m = model->latent_series, window = model->window;
    var_error_filter(state, work->filter);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, window + 1, n, 1, work->whitener, n,
                work->filter, window + 1, 0, work->shock_filter, window + 1);
    var_apply_filter(state, work->shock_filter, m, work->shock);
    memset(work->cross, 0, (size_t)m * (window + 1) * sizeof *work->cross);
    for (int t = 0; t < model->rows; t++)
        for (int i = 0; i < m; i++)
            work->cross[i * (window + 1) + window] += work->shock[t * m + i] *= state->weight[t];
    for (int at = 0; at < window; at += n)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, m, n, model->rows, 1, work->shock, m,
                    state->y + at, n, 0, work->cross + at, window + 1);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, window, window, 1, work->shock_filter,
                window + 1, work->spread, window, 1, work->cross, window + 1);
}

/* Sigma's prior acts as n more errors, of which each is the root of its scale in one series. */
static void measure_score(VarLatentWork *work)
{
    const VarModel *model = work->state->model;
    const int n = model->series, window = model->window;
    for (int i = 0; i < model->latent_series; i++) {
        const double *cross = work->cross + i * (window + 1);
        double *with_error = work->with_error, *score = work->score + i * n;
        for (int j = 0; j < n; j++)
            with_error[j] = small_dot(window + 1, cross, work->filter + j * (window + 1)) +
                            model->spec.sigma_scale * work->whitener[i * n + j];
        for (int j = 0; j < n; j++)
            score[j] = j < work->others
                           ? with_error[work->order[j]]
                           : small_dot(n, with_error, work->whitener + (j - work->others) * n);
    }
}

/* Writes the gradient in one latent series' coordinates x, and returns their log prior. */
static double differentiate(const VarLatentWork *work, int latent, const double *x,
                            double *gradient)
{
    const VarModel *model = work->state->model;
    const int n = model->series, k = model->regressors, window = model->window;
    const int own = work->others + latent;
    const double *prior = model->prior_precision + work->order[own] * k;
    const double *cross = work->cross + latent * (window + 1), *white = work->whitener + latent * n;
    double value = -model->spec.sigma_scale * small_dot(n, white, white) / 2;
    for (int j = 0; j < k; j++) {
        const int at = j < k - 1 ? (model->lags - 1 - j / n) * n + j % n : window;
        gradient[j] = cross[at] - prior[j] * x[j];
        value -= prior[j] * x[j] * x[j] / 2;
    }
    memcpy(gradient + k, work->score + latent * n, (own + 1) * sizeof *gradient);

    /* The power of C's diagonal in the prior of Sigma and the Jacobian of the coordinates. */
    const double jacobian = model->latent_series - latent + 1;
    const double power = jacobian - (model->sigma_degrees + n + 1);
    gradient[k + own] = gradient[k + own] * work->loading[latent * n + own] + power - model->rows;
    return value + power * x[k + own];
}

static double log_posterior(const double *x, double *gradient, void *context)
{
    VarLatentWork *work = context;
    const VarModel *model = work->state->model;
    write_position(work, x);
    double value = var_integrate_missing(work->state, work->missing, work->spread);
    if (!isfinite(value))
        return -INFINITY;
    measure_whitener(work);
    measure_cross(work);
    measure_score(work);
    divide_by_root(work, CblasTrans, work->cross, model->window + 1);
    divide_by_root(work, CblasTrans, work->score, model->series);
    for (int latent = 0; latent < model->latent_series; latent++) {
        const size_t first = first_coordinate(work, latent);
        value += differentiate(work, latent, x + first, gradient + first);
    }
    return value;
}

VarLatentWork *var_latent_work_new(VarState *state, VarMissingWork *missing, Arena *arena)
{
    const VarModel *model = state->model;
    const size_t n = model->series, m = model->latent_series, window = model->window;
    const int dimension = (int)var_latent_dimension(model);
    VarLatentWork *work = ARENA_NEW(arena, VarLatentWork, 1);
    *work = (VarLatentWork){
        .state = state,
        .missing = missing,
        .sampler = hamiltonian_new(dimension, log_posterior, work, arena),
        .others = (int)(n - m),
        .order = ARENA_NEW(arena, int, n),
        .x = ARENA_NEW(arena, double, dimension),
        .loading = ARENA_NEW(arena, double, m *n),
        .whitener = ARENA_NEW(arena, double, m *n),
        .score = ARENA_NEW(arena, double, m *n),
        .shock = ARENA_NEW(arena, double, m * model->rows),
        .cross = ARENA_NEW(arena, double, m *(window + 1)),
        .with_error = ARENA_NEW(arena, double, n),
        .filter = ARENA_NEW(arena, double, n *(window + 1)),
        .shock_filter = ARENA_NEW(arena, double, m *(window + 1)),
        .spread = ARENA_NEW(arena, double, window *window),
        .square = ARENA_NEW(arena, double, n *n),
    };
    for (int i = 0, other = 0, latent = work->others; i < model->series; i++)
        work->order[model->is_latent[i] ? latent++ : other++] = i;
    return work;
}

Hamiltonian *var_latent_sampler(VarLatentWork *work)
{
    return &work->sampler;
}

/* The prior bounds the coefficients, and a series' own variance its row of [G C]. */
static void start_tuning(VarLatentWork *work)
{
    const VarState *state = work->state;
    const int n = state->model->series, k = state->model->regressors;
    double *scale = work->x;
    for (int i = work->others; i < n; i++) {
        const int series = work->order[i];
        for (int j = 0; j < k; j++)
            *scale++ = 1 / sqrt(state->model->prior_precision[series * k + j]);
        for (int j = 0; j < i; j++)
            *scale++ = sqrt(state->sigma[series * (n + 1)] /
                            (j < work->others ? state->sigma[work->order[j] * (n + 1)] : 1));
        *scale++ = 1;
    }
    hamiltonian_start(&work->sampler, work->x);
}

void var_latent_tune(VarLatentWork *work)
{
    if (work->sampler.measurements == 0)
        start_tuning(work);
    if (!read_position(work))
        return;
    hamiltonian_tune_mass(&work->sampler, work->x);
    write_position(work, work->x);
}

double var_move_latent(VarLatentWork *work)
{
    VarState *state = work->state;
    if (!read_position(work))
        return 0;
    const double acceptance =
        hamiltonian_move(&work->sampler, state->model->spec.leapfrogs, work->x, &state->random);
    write_position(work, work->x);
    return acceptance;
}
