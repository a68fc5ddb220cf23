/*
 * The paper's section 2.1, example 2. Row t's error is a filter [-B_p ... -B_1, I] applied to the
 * window y_t-p ... y_t, which is contiguous in y. So the cells' precision K is the sum of one
 * matrix, filter' Sigma^-1 filter, slid along the diagonal and weighted by each row.
 */
#include "models/var/missing.h"

#include "gauss/band/band.h"
#include "gauss/small.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of K's lower triangle. */
static const double MOST_ENTRIES = 1e8;

struct VarMissingWork {
    BandRows precision;
    Band *law;
    Isa isa;
    int *first_cell;  /* [period + 1] */
    int *repeats;     /* [period] how many periods just before it have the same gaps */
    double *filter;   /* [series][window + 1] of the whitened errors */
    double *gram;     /* [window][window] filter' filter */
    double *square;   /* a matrix on the missing cells of one window */
    double *response; /* [series][lag][series] the filter's columns: how a cell moves errors */
    double *
        white; /* [period + lags][series] whitened errors, or those times their weight; 0 outside */
    double *values; /* [cell] */
    Arena arena;
};

static void survey_gaps(const VarModel *model, VarMissingWork *work)
{
    const int n = model->series;
    for (int t = 0; t < model->periods; t++) {
        const double *y = model->y + t * n;
        bool same = t > 0;
        work->first_cell[t + 1] = work->first_cell[t];
        for (int i = 0; i < n; i++) {
            work->first_cell[t + 1] += isnan(y[i]) != 0;
            same = same && !isnan(y[i]) == !isnan(y[i - n]);
        }
        work->repeats[t] = same ? work->repeats[t - 1] + 1 : 0;
    }
}

/*
 * A cell meets those within `lags` periods of its own. With constant volatility, its row of K
 * repeats that of the period before for as long as the gaps around it do.
 */
static bool shape_precision(const VarModel *model, VarMissingWork *work, Error *error)
{
    const int lags = model->lags, cells = model->cells, *first_cell = work->first_cell;
    int *first = NEW(int, 3 * (size_t)cells), *end = first + cells, *original = end + cells;
    double entries = 0;
    for (int cell = 0; cell < cells; cell++) {
        const int t = model->place[cell] / model->series;
        const bool repeats = model->spec.volatility == VAR_CONSTANT && t < model->rows &&
                             work->repeats[t + lags] > 2 * lags;
        first[cell] = first_cell[t > lags ? t - lags : 0];
        end[cell] = first_cell[t < model->rows ? t + lags + 1 : model->periods];
        original[cell] = repeats ? original[cell - (first_cell[t] - first_cell[t - 1])] : cell;
        entries += end[cell] - cell;
    }
    if (entries <= MOST_ENTRIES)
        work->precision = band_rows_new(cells, first, end, original);
    free(first);
    return entries <= MOST_ENTRIES ||
           FAIL(error,
                "the precision of %d missing cells is too large for memory; use fewer lags, "
                "series or periods",
                cells);
}

VarMissingWork *var_missing_work_new(const VarModel *model, Error *error)
{
    const size_t n = model->series, window = model->window;
    VarMissingWork *work = NEW(VarMissingWork, 1);
    work->isa = isa_best();
    work->first_cell = ARENA_NEW(&work->arena, int, model->periods + 1);
    work->repeats = ARENA_NEW(&work->arena, int, model->periods);
    work->filter = ARENA_NEW(&work->arena, double, n *(window + 1));
    work->gram = ARENA_NEW(&work->arena, double, window *window);
    work->square = ARENA_NEW(&work->arena, double, window *window);
    work->response = ARENA_NEW(&work->arena, double, n *window);
    work->white = ARENA_NEW(&work->arena, double, (model->periods + model->lags) * n);
    work->values = ARENA_NEW(&work->arena, double, model->cells);
    survey_gaps(model, work);
    if (shape_precision(model, work, error))
        work->law = band_analyse(&work->precision, &model->constraints, work->isa, error);
    if (work->law)
        return work;
    var_missing_work_free(work);
    return NULL;
}

void var_missing_work_free(VarMissingWork *work)
{
    if (!work)
        return;
    band_free(work->law);
    band_rows_free(&work->precision);
    arena_free(&work->arena);
    free(work);
}

const double *var_missing_origin(const VarMissingWork *work)
{
    return band_origin(work->law);
}

static void measure_filter(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series, window = model->window;
    var_error_filter(state, work->filter);
    cblas_dtrmm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, n, window + 1, 1,
                state->whitener, n, work->filter, window + 1);
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, window, n, 1, work->filter, window + 1, 0,
                work->gram, window);
    for (int at = 0; at < window; at++)
        cblas_dcopy(n, work->filter + at, window + 1,
                    work->response + at % n * window + (model->lags - at / n) * n, 1);
}

/* The missing cells of a row's window, which begins in the period of the row's number. */
typedef struct {
    int first, count;
    const int *place; /* in y */
    int start;        /* of the window in y */
    bool as_before;   /* whether the row before has its gaps in the same places */
} Gaps;

static Gaps gaps_of(const VarModel *model, const VarMissingWork *work, int row)
{
    const int first = work->first_cell[row], last_period = row + model->lags;
    return (Gaps){first, work->first_cell[last_period + 1] - first, model->place + first,
                  row * model->series, work->repeats[last_period] > model->lags};
}

static void fill_precision(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    band_rows_clear(&work->precision);
    for (int row = 0; row < model->rows; row++) {
        const Gaps gaps = gaps_of(model, work, row);
        for (int i = 0; !gaps.as_before && i < gaps.count; i++) {
            const double *line = work->gram + (size_t)(gaps.place[i] - gaps.start) * model->window;
            for (int j = 0; j <= i; j++)
                work->square[i * gaps.count + j] = work->square[j * gaps.count + i] =
                    line[gaps.place[j] - gaps.start];
        }
        KERNEL_FOR(work->isa, band_rows_add_square)
        (&work->precision, gaps.first, gaps.count, state->weight[row], work->square);
    }
    for (int cell = 0; cell < work->first_cell[model->lags]; cell++)
        work->precision.row[cell].values[cell] += 1 / model->spec.initial_variance;
}

/* The reverse of the above, once K has given way to the halves of the cells' covariances. */
static void sum_windows(const VarState *state, VarMissingWork *work, double *spread)
{
    const VarModel *model = state->model;
    const size_t window = model->window;
    memset(spread, 0, window * window * sizeof *spread);
    for (int row = 0; row < model->rows; row++) {
        const Gaps gaps = gaps_of(model, work, row);
        if (!gaps.as_before)
            memset(work->square, 0, (size_t)gaps.count * gaps.count * sizeof *work->square);
        KERNEL_FOR(work->isa, band_rows_sum_square)
        (&work->precision, gaps.first, gaps.count, state->weight[row], work->square);
        if (row + 1 < model->rows && gaps_of(model, work, row + 1).as_before)
            continue;
        for (int i = 0; i < gaps.count; i++) {
            double *line = spread + (gaps.place[i] - gaps.start) * window;
            for (int j = 0; j < gaps.count; j++)
                line[gaps.place[j] - gaps.start] +=
                    work->square[i * gaps.count + j] + work->square[j * gaps.count + i];
        }
    }
}

/* Returns the first row's. */
static double *whiten_errors(const VarState *state, VarMissingWork *work)
{
    double *white = work->white + state->model->lags * state->model->series;
    var_apply_filter(state, work->filter, state->model->series, white);
    return white;
}

/* Of the log density in the cells, at their present values. */
static void measure_gradient(const VarState *state, VarMissingWork *work, double *gradient)
{
    const VarModel *model = state->model;
    const int n = model->series;
    double *white = whiten_errors(state, work);
    for (int t = 0; model->spec.volatility != VAR_CONSTANT && t < model->rows; t++)
        cblas_dscal(n, state->weight[t], white + t * n, 1);
    for (int t = 0, cell = 0; t < model->periods; t++)
        for (; cell < work->first_cell[t + 1]; cell++) {
            const int place = model->place[cell];
            const double *response = work->response + (place - t * n) * model->window;
            const double prior =
                t < model->lags ? state->y[place] / model->spec.initial_variance : 0;
            gradient[cell] =
                -prior - cblas_ddot(model->window, response, 1, work->white + t * n, 1);
        }
}

static void set_cells(VarState *state, const double *values)
{
    for (int cell = 0; cell < state->model->cells; cell++)
        state->y[state->model->place[cell]] = values[cell];
}

/* Moves the cells to `point`, and sets K and the gradient there. */
static bool expand_at(VarState *state, VarMissingWork *work, const double *point, double *gradient)
{
    if (!var_measure_whitener(state))
        return false;
    set_cells(state, point);
    var_measure_weights(state);
    measure_filter(state, work);
    fill_precision(state, work);
    measure_gradient(state, work, gradient);
    return true;
}

static bool update_law(VarState *state, VarMissingWork *work)
{
    return expand_at(state, work, band_origin(work->law), work->values) &&
           band_update(work->law, &work->precision, work->values);
}

bool var_draw_missing(VarState *state, VarMissingWork *work)
{
    if (!update_law(state, work))
        return false;
    band_draw(work->law, &state->random, work->values);
    set_cells(state, work->values);
    return true;
}

/* Of the complete data. Needs the whitener, weights and filter. */
static double log_density(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series;
    const double initial_variance = model->spec.initial_variance;
    double twice = 0;
    const double *white = whiten_errors(state, work);
    for (int cell = 0; cell < work->first_cell[model->lags]; cell++)
        twice -= log(2 * M_PI * initial_variance) +
                 pow(state->y[model->place[cell]], 2) / initial_variance;
    for (int i = 0; i < n; i++)
        twice += 2 * model->rows * log(state->whitener[i * n + i]);
    for (int t = 0; t < model->rows; t++)
        twice += n * log(state->weight[t] / (2 * M_PI)) -
                 state->weight[t] * small_dot(n, white + t * n, white + t * n);
    return twice / 2;
}

bool var_missing_precision(VarState *state, VarMissingWork *work, Precision *precision)
{
    *precision = (Precision){.rhs = NEW(double, state->model->cells), .has_density = true};
    if (!expand_at(state, work, precision->rhs, precision->rhs))
        return false;
    precision->matrix = band_rows_to_sparse(&work->precision);
    precision->log_density_at_zero = log_density(state, work);
    return true;
}

double var_integrate_missing(VarState *state, VarMissingWork *work, double *spread)
{
    if (!update_law(state, work))
        return -INFINITY;
    band_mean(work->law, work->values);
    set_cells(state, work->values);
    const double value = log_density(state, work) + band_log_volume(work->law, work->values);
    band_covariances(work->law, &work->precision);
    sum_windows(state, work, spread);
    return value;
}
