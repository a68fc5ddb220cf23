#include "models/dfm/files/posterior.h"

#include "io/array.h"
#include "io/attribute.h"

#include <math.h>
#include <stdlib.h>

static bool write_process_axis(const DfmProblem *problem, Store *store, Error *error)
{
    Names names = {0};
    for (int i = 0; i < problem->model->series; i++)
        names_add(&names, problem->panel->series.items[i]);
    for (int j = 0; j < problem->model->factors; j++) {
        char *name = memory_format("factor %d", j + 1);
        names_add(&names, name);
        free(name);
    }
    const bool ok =
        store_axis_strings(store, "/posterior/process", names.items, names.count, error);
    names_free(&names);
    return ok;
}

static bool write_probe_axis(const DfmProblem *problem, Store *store, Error *error)
{
    const int count = dfm_probe_count(problem->model);
    int *days = NEW(int, count);
    for (int probe = 0; probe < count; probe++)
        days[probe] = problem->panel->time[dfm_probe_month(problem->model, probe)];
    const bool ok = store_axis_times(store, "/posterior/probe", days, count, error);
    free(days);
    return ok;
}

static bool write_anchors(const DfmProblem *problem, Store *store, Error *error)
{
    json_t *list = json_array();
    for (int j = 0; j < problem->model->factors; j++)
        json_array_append_new(
            list,
            json_string(problem->panel->series.items[problem->model->data.pattern.anchor[j]]));
    char *text = json_dumps(list, 0);
    const bool ok = store_set_text(store, "/posterior", "anchors", text ? text : "[]", error);
    free(text);
    json_decref(list);
    return ok;
}

static bool write_drifting_axis(const DfmProblem *problem, Store *store, Error *error)
{
    const DfmData *data = &problem->model->data;
    Names names = {0};
    for (int d = 0; d < data->trends; d++)
        names_add(&names, problem->panel->series.items[data->trend_series[d]]);
    const bool ok =
        data->trends == 0 ||
        (store_axis_strings(store, "/posterior/drifting", names.items, names.count, error) &&
         store_write_ints(store, "/posterior/trend_series", "drifting", data->trend_series, error));
    names_free(&names);
    return ok;
}

/* Attributes that tell the model from the paper's; they are absent for that. */
static bool write_departures(const DfmProblem *problem, Store *store, Error *error)
{
    const DfmModel *model = problem->model;
    const char *departures[] = {
        model->spec.errors == DFM_STUDENT ? "Student-t errors" : NULL,
        model->spec.errors == DFM_OUTLIERS ? "outliers" : NULL,
        model->spec.shared_scale ? "a shared monthly scale" : NULL,
        model->spec.shocks == DFM_STUDENT ? "Student-t factor shocks" : NULL,
        model->spec.persistence < 1 ? "mean-reverting volatility" : NULL,
        model->floor ? "a floor under error variances" : NULL,
        model->data.pattern.loads ? "loadings in blocks" : NULL,
        model->data.white ? "some errors without AR terms" : NULL,
        model->data.trends ? "drifting means" : NULL,
    };
    Names names = {0};
    for (size_t i = 0; i < COUNT_OF(departures); i++)
        if (departures[i])
            names_add(&names, departures[i]);
    char *text = names_join(&names, ", ");
    const bool ok =
        (!*text || store_set_text(store, "/posterior", "departures", text, error)) &&
        (!problem->name || store_set_text(store, "/posterior", "preset", problem->name, error));
    free(text);
    names_free(&names);
    return ok;
}

bool dfm_posterior_axes(const DfmProblem *problem, Store *store, Error *error)
{
    const DfmModel *model = problem->model;
    return store_axis_times(store, "/posterior/time", problem->panel->time, model->months, error) &&
           store_axis_strings(store, "/posterior/series", problem->panel->series.items,
                              model->series, error) &&
           store_axis_index(store, "/posterior/factor", 1, model->factors, error) &&
           store_axis_index(store, "/posterior/error_lag", 1, model->spec.error_lags, error) &&
           store_axis_index(store, "/posterior/factor_lag", 1, model->spec.factor_lags, error) &&
           store_axis_index(store, "/posterior/cell", 0, model->data.cells, error) &&
           write_process_axis(problem, store, error) && write_probe_axis(problem, store, error) &&
           write_drifting_axis(problem, store, error);
}

bool dfm_posterior_begin(const DfmProblem *problem, DfmKind kind, Store *store, Error *error)
{
    return dfm_posterior_axes(problem, store, error) &&
           store_set_text(store, "/posterior", "model", "dfm", error) &&
           store_set_text(store, "/posterior", "sampler", kind == DFM_PLAIN ? "plain" : "tuned",
                          error) &&
           write_anchors(problem, store, error) && write_departures(problem, store, error);
}

typedef enum { H_MEAN, H_SD, H_LAST, SCALE_LAST, LOG_SCALE_MEAN, PATHS } PathKind;

static void fill_paths(PathKind kind, const DfmState *state, const DfmRunning *running, float *out)
{
    const DfmModel *model = state->model;
    Lanes *const source[PATHS] = {running->mean, running->variance, state->h, state->shrink,
                                  running->log_shrink};
    dfm_unpack(model, source[kind], out);
    for (int i = 0; i < model->months * model->processes; i++) {
        if (kind == H_SD)
            out[i] = sqrtf(out[i]);
        if (kind == SCALE_LAST)
            out[i] = 1 / out[i];
        if (kind == LOG_SCALE_MEAN)
            out[i] *= -2;
    }
}

bool dfm_posterior_finish(const DfmEnsemble *ensemble, const DfmRunning *running, Store *store,
                          Error *error)
{
    static const char *const path[PATHS] = {"/posterior/h_mean", "/posterior/h_sd",
                                            "/posterior/h_last", "/posterior/scale_last",
                                            "/posterior/log_scale_mean"};
    const DfmModel *model = ensemble->model;
    const PathKind end = dfm_has_scales(&model->spec) ? PATHS : SCALE_LAST;
    float *values = NEW(float, (size_t)model->months *(size_t)model->processes);
    bool ok = true;
    for (PathKind kind = 0; ok && kind < end; kind++) {
        ok = store_create_floats(store, path[kind], "chain,time,process", &SHAPE(1), error);
        for (int c = 0; ok && c < ensemble->chains; c++) {
            fill_paths(kind, ensemble->chain[c].state, &running[c], values);
            ok = store_write_slab(store, path[kind], (int[]){c, 0, 0},
                                  (int[]){1, model->months, model->processes}, values, error);
        }
    }
    free(values);
    return ok;
}
