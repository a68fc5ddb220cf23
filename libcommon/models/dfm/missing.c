/*
 * The missing cells given all else (the paper's section 2.1). Given the factors the series are
 * independent, so K links only cells of one series that lie within error_lags months of each other.
 */
#include "models/dfm/missing.h"

#include "gauss/gaussian.h"
#include "models/dfm/blocks.h"

#include <stdlib.h>

struct DfmMissingWork {
    Precision precision;
    double *current, *draw;
    Gaussian *gaussian;
};

static Sparse precision_pattern(const DfmModel *model)
{
    const DfmData *data = &model->data;
    Triplets entries = {0};
    for (int c = 0; c < data->cells; c++) {
        const int *cell_at = model->cell_at + (ptrdiff_t)data->cell_series[c] * model->months;
        const int month = data->cell_time[c];
        for (int t = month; t >= 0 && t >= month - model->spec.error_lags; t--)
            if (cell_at[t] >= 0)
                triplets_add_symmetric(&entries, c, cell_at[t], 0);
    }
    return triplets_compress(&entries, data->cells, data->cells);
}

DfmMissingWork *dfm_missing_work_new(const DfmModel *model, Error *error)
{
    DfmMissingWork *work = NEW(DfmMissingWork, 1);
    work->precision.matrix = precision_pattern(model);
    work->precision.rhs = NEW(double, model->data.cells);
    work->current = NEW(double, model->data.cells);
    work->draw = NEW(double, model->data.cells);
    work->gaussian = gaussian_analyse(&work->precision.matrix, model->data.constraints, error);
    if (work->gaussian)
        return work;
    dfm_missing_work_free(work);
    return NULL;
}

void dfm_missing_work_free(DfmMissingWork *work)
{
    if (!work)
        return;
    gaussian_free(work->gaussian);
    precision_free(&work->precision);
    free(work->current);
    free(work->draw);
    free(work);
}

DfmErrorFit dfm_error_fit(const DfmState *state, int series, int month)
{
    const int lags = state->model->spec.error_lags;
    double filter[MAX_LAGS + 1];
    DfmErrorFit fit = {0};
    for (int s = 0; s <= lags; s++) { /* root is 0 after the sample */
        const double root = CELL(state, root, series, month + s);
        filter[s] = s ? -state->process[series].ar[s - 1] : 1;
        const double entry = filter[s] * root * root;
        fit.gradient -= entry * CELL(state, u, series, month + s);
        for (int later = 0; later <= s; later++)
            fit.curvature[later] += entry * filter[s - later];
    }
    return fit;
}

/* Fills one column of K, and returns the gradient of the log density in that cell. */
static double fill_column(const DfmState *state, int cell, Sparse *precision)
{
    const DfmData *data = &state->model->data;
    const int series = data->cell_series[cell], month = data->cell_time[cell];
    const DfmErrorFit fit = dfm_error_fit(state, series, month);
    for (int i = precision->indptr[cell]; i < precision->indptr[cell + 1]; i++) {
        const int later = data->cell_time[precision->indices[i]] - month;
        precision->data[i] = later >= 0
                                 ? fit.curvature[later]
                                 : dfm_error_fit(state, series, month + later).curvature[-later];
    }
    return fit.gradient;
}

const Precision *dfm_missing_precision(DfmState *state)
{
    DfmMissingWork *work = state->missing_work;
    for (int c = 0; c < state->model->data.cells; c++) {
        work->precision.rhs[c] = fill_column(state, c, &work->precision.matrix);
        work->current[c] = dfm_missing_value(state, c);
    }
    sparse_add_symmetric_product(&work->precision.matrix, 1, work->current, work->precision.rhs);
    return &work->precision;
}

static bool update_law(DfmState *state)
{
    const Precision *precision = dfm_missing_precision(state);
    int bad_cell = 0;
    return gaussian_update(state->missing_work->gaussian, &precision->matrix, precision->rhs,
                           &bad_cell);
}

static void set_surprises(DfmState *state, const double *values)
{
    const double *mean = gaussian_mean(state->missing_work->gaussian);
    for (int c = 0; c < state->model->data.cells; c++)
        state->surprise[c] = values[c] - mean[c];
}

bool dfm_draw_missing(DfmState *state)
{
    DfmMissingWork *work = state->missing_work;
    if (!update_law(state))
        return false;
    gaussian_draw(work->gaussian, &state->random, work->draw);
    dfm_set_missing(state, work->draw);
    set_surprises(state, work->draw);
    return true;
}

bool dfm_measure_surprises(DfmState *state, const double *z, Error *error)
{
    const Constraints *analysed = state->model->data.constraints;
    if (analysed) {
        const Constraints now = {analysed->rows, (double *)z, analysed->variance};
        if (!gaussian_set_z(state->missing_work->gaussian, &now, error))
            return false;
    }
    if (!update_law(state))
        return FAIL(error,
                    "the precision of the missing cells is not positive definite; fit again");
    set_surprises(state, state->missing_work->current);
    return true;
}
