#include "models/var/files/posterior.h"

#include "io/array.h"
#include "io/attribute.h"
#include "models/chains/stored.h"

#include <stdlib.h>

/* A quantity, and its place in a state: `runs` runs of `length` values, `stride` apart. */
typedef struct {
    Quantity quantity;
    bool present;
    Shape shape; /* of one draw */
    double *values;
    int runs, length, stride;
} Part;

/* The missing cells, which are scattered, come after these. */
typedef struct {
    Part part[VAR_QUANTITIES - 1];
} Parts;

/* `intercept` is where the first equation's constant lies. */
static Parts describe(const VarModel *model, VarState *state, double *intercept)
{
    const int n = model->series, k = model->regressors, rows = model->rows;
    const bool common = model->common, outliers = model->outliers;
    return (Parts){{
        {{"coefficient", "series,lag,other"},
         true,
         SHAPE(n, model->lags, n),
         state->coefficient,
         n,
         k - 1,
         k},
        {{"intercept", "series"}, true, SHAPE(n), intercept, n, 1, k},
        {{"sigma", "series,other"}, true, SHAPE(n, n), state->sigma, n, n, n},
        {{"h", "time"}, common, SHAPE(rows), state->h, rows, 1, 1},
        {{"phi", ""}, common, {0}, &state->phi, 1, 1, 1},
        {{"sigma2_h", ""}, common, {0}, &state->sigma2_h, 1, 1, 1},
        {{"scale", "time"}, model->student || outliers, SHAPE(rows), state->scale, rows, 1, 1},
        {{"outlier_probability", ""}, outliers, {0}, &state->outlier_probability, 1, 1, 1},
    }};
}

static Parts parts_of(VarState *state)
{
    return describe(state->model, state, state->coefficient + state->model->regressors - 1);
}

static double *element(const Part *part, int i)
{
    return part->values + i / part->length * part->stride + i % part->length;
}

int var_quantities(const VarModel *model, Quantity quantities[VAR_QUANTITIES])
{
    const Parts parts = describe(model, &(VarState){0}, NULL);
    int count = 0;
    for (size_t p = 0; p < COUNT_OF(parts.part); p++)
        if (parts.part[p].present)
            quantities[count++] = parts.part[p].quantity;
    quantities[count++] = (Quantity){"y_missing", "cell"};
    return count;
}

void var_record(VarState *state, float *const *values)
{
    const Parts parts = parts_of(state);
    for (const Part *part = parts.part; part < parts.part + COUNT_OF(parts.part); part++) {
        if (!part->present)
            continue;
        for (int i = 0; i < part->runs * part->length; i++)
            (*values)[i] = (float)*element(part, i);
        values++;
    }
    const VarModel *model = state->model;
    for (int cell = 0; cell < model->cells; cell++)
        (*values)[model->by_series[cell]] = (float)state->y[model->place[cell]];
}

bool var_posterior_begin(const VarProblem *problem, Store *store, Error *error)
{
    const VarModel *model = problem->model;
    const Panel *panel = problem->panel;
    return store_axis_times(store, "/posterior/time", panel->time + model->lags, model->rows,
                            error) &&
           store_axis_strings(store, "/posterior/series", panel->series.items, model->series,
                              error) &&
           store_axis_strings(store, "/posterior/other", panel->series.items, model->series,
                              error) &&
           store_axis_index(store, "/posterior/lag", 1, model->lags, error) &&
           store_axis_index(store, "/posterior/cell", 0, model->cells, error) &&
           store_set_text(store, "/posterior", "model", "var", error);
}

static bool read_part(const Store *store, const Part *part, int chain, int draw, Error *error)
{
    const char *name = part->quantity.name;
    if (!part->present)
        return !stored_has(store, name) || FAIL(error,
                                                "%s: has /posterior/%s, which this model lacks; "
                                                "give the --volatility that made it",
                                                store_name(store), name);
    double *values = stored_draw_read(store, name, "gibbs-var", chain, draw, &part->shape, error);
    for (int i = 0; values && i < part->runs * part->length; i++)
        *element(part, i) = values[i];
    const bool ok = values != NULL;
    free(values);
    return ok;
}

bool var_posterior_read_draw(const Store *store, const VarProblem *problem, int chain, int draw,
                             VarState *state, Error *error)
{
    const Parts parts = parts_of(state);
    bool ok = stored_draw_check_series(store, problem->panel, error);
    for (size_t p = 0; ok && p < COUNT_OF(parts.part); p++)
        ok = read_part(store, &parts.part[p], chain, draw, error);
    return ok;
}
