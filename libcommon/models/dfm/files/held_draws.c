#include "models/dfm/files/held_draws.h"

#include "io/provenance.h"
#include "io/settings.h"
#include "models/chains/carry.h"
#include "models/dfm/files/posterior.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_settings(DfmFit *fit, const Store *store, Error *error)
{
    json_t *all = provenance_settings(store), *section = json_object_get(all, "dfm");
    DfmSettings settings = {.spec = dfm_default_spec()};
    const OptionGroup groups[] = {{dfm_options, &settings}, {0}};
    fit->settings = json_pack("{s:O*}", "dfm", section);
    const bool ok = json_object_get(section, "error_lags")
                        ? settings_apply(fit->settings, groups, error)
                        : FAIL(error, "its attribute config does not give the factor model's "
                                      "settings; give a posterior of gibbs-dfm");
    option_groups_release(groups);
    json_decref(all);
    fit->spec = settings.spec;
    fit->floor = settings.floor;
    return ok || FAIL_IN(error, "%s", store_name(store));
}

bool dfm_fit_open(DfmFit *fit, const Store *store, Error *error)
{
    *fit = (DfmFit){0};
    if (store_has(store, "/summary") && !store_has(store, POSTERIOR_GROUP))
        return FAIL(error, "%s is a summary, which has no draws; give the posterior",
                    store_name(store));
    if (!stored_run_read(&fit->run, store, error))
        return false;
    if (!stored_has(store, "loading"))
        return FAIL(error, "%s is not of a factor model; give a posterior of gibbs-dfm",
                    store_name(store));
    return dfm_draws_open(&fit->draws, &fit->run, error) && read_settings(fit, store, error);
}

void dfm_fit_free(DfmFit *fit)
{
    json_decref(fit->settings);
    dfm_draws_free(&fit->draws);
    stored_run_free(&fit->run);
}

/* A series' place among the fit's drifting means, or -1. */
static int fitted_trend(const DfmFit *fit, int column)
{
    for (int d = 0; d < fit->draws.trends; d++)
        if (fit->draws.trend_series[d] == column)
            return d;
    return -1;
}

DfmProblem dfm_fit_problem(const DfmFit *fit, const Restated *data)
{
    const Panel *panel = data->panel;
    DfmProblem problem = {.panel = data->panel, .pattern = data->pattern};
    const DfmFloor *fitted_floor = dfm_find_floors(fit->run.panel, fit->floor, &problem.arena);
    DfmFloor *floor = ARENA_NEW(&problem.arena, DfmFloor, panel->n_series);
    int *trend_series = ARENA_NEW(&problem.arena, int, panel->n_series);
    DfmData own = {.months = panel->n_time,
                   .series = panel->n_series,
                   .y = panel->y,
                   .cells = data->pattern->n_cells,
                   .cell_time = data->pattern->cell_time,
                   .cell_series = data->pattern->cell_series,
                   .constraints = data->constraints.rows.lines ? &data->constraints : NULL,
                   .floor = fitted_floor ? floor : NULL,
                   .trend_series = trend_series};
    for (int i = 0; i < panel->n_series; i++) {
        floor[i] = fitted_floor ? fitted_floor[data->match.column[i]] : (DfmFloor){0};
        if (fitted_trend(fit, data->match.column[i]) >= 0)
            trend_series[own.trends++] = i;
    }
    problem.model = dfm_model_new(&fit->spec, &own, true);
    return problem;
}

typedef enum {
    NO_AXIS,
    DRAW,
    TIME,
    SERIES,
    FACTOR,
    PROCESS,
    ERROR_LAG,
    FACTOR_LAG,
    PROBE,
    CELL_AXIS,
    DRIFTING,
    AXES
} AxisKind;

static const char *const AXIS_NAMES[AXES] = {"",       "draw",    "time",      "series",
                                             "factor", "process", "error_lag", "factor_lag",
                                             "probe",  "cell",    "drifting"};

static const struct {
    const char *name;
    AxisKind axes[CARRY_MOST_AXES];
} ARRAYS[HELD_ARRAYS] = {
    [HELD_F] = {"f", {DRAW, TIME, FACTOR}},
    [HELD_LOADING] = {"loading", {DRAW, SERIES, FACTOR}},
    [HELD_PSI] = {"psi", {DRAW, SERIES, ERROR_LAG}},
    [HELD_PHI] = {"phi", {DRAW, FACTOR, FACTOR_LAG}},
    [HELD_SIGMA2] = {"sigma2_h", {DRAW, PROCESS}},
    [HELD_LEVEL] = {"h_level", {DRAW, PROCESS}},
    [HELD_PROBE] = {"h_probe", {DRAW, PROBE, PROCESS}},
    [HELD_MISSING] = {"y_missing", {DRAW, CELL_AXIS}},
    [HELD_OUTLIER] = {"outlier_probability", {DRAW, SERIES}},
    [HELD_SHARED] = {"shared_scale", {DRAW, TIME}},
    [HELD_TREND] = {"trend", {DRAW, TIME, DRIFTING}},
    [HELD_TREND_SIGMA2] = {"sigma2_trend", {DRAW, DRIFTING}},
    [HELD_H_MEAN] = {"h_mean", {TIME, PROCESS}},
    [HELD_H_SD] = {"h_sd", {TIME, PROCESS}},
    [HELD_H_LAST] = {"h_last", {TIME, PROCESS}},
    [HELD_SCALE_LAST] = {"scale_last", {TIME, PROCESS}},
    [HELD_LOG_SCALE] = {"log_scale_mean", {TIME, PROCESS}},
};

static bool model_has(const DfmModel *model, HeldArray array)
{
    switch (array) {
    case HELD_OUTLIER:
        return model->spec.errors == DFM_OUTLIERS;
    case HELD_SHARED:
        return model->spec.shared_scale;
    case HELD_TREND:
    case HELD_TREND_SIGMA2:
        return model->data.trends > 0;
    case HELD_SCALE_LAST:
    case HELD_LOG_SCALE:
        return dfm_has_scales(&model->spec);
    default:
        return true;
    }
}

typedef struct {
    const DfmFit *fit;
    AxisMap map[AXES];
    Arena arena;
} Reader;

static int *new_map(Reader *reader, AxisKind axis, int stored, int length)
{
    int *from = ARENA_NEW(&reader->arena, int, length);
    reader->map[axis] = (AxisMap){stored, length, from};
    return from;
}

/* Both patterns are ordered by time within a series. */
static void map_cells(Reader *reader, const Restated *data)
{
    const Pattern *old = reader->fit->run.pattern, *new = data->pattern;
    int *from = new_map(reader, CELL_AXIS, old->n_cells, new->n_cells);
    for (int i = 0; i < data->panel->n_series; i++) {
        const int end = old->first_cell[data->match.column[i] + 1];
        int found = old->first_cell[data->match.column[i]];
        for (int cell = new->first_cell[i]; cell < new->first_cell[i + 1]; cell++) {
            const int row = data->match.row[new->cell_time[cell]];
            while (found < end && old->cell_time[found] < row)
                found++;
            from[cell] = found < end && old->cell_time[found] == row ? found : -1;
        }
    }
}

static void map_axes(Reader *reader, const DfmHeld *held, const Restated *data,
                     const DfmModel *model)
{
    const DfmFit *fit = reader->fit;
    const Panel *old = fit->run.panel;
    const int k = model->factors, *column = data->match.column;
    int *from = new_map(reader, DRAW, fit->run.draws, held->draws);
    for (int d = 0; d < held->draws; d++)
        from[d] = (int)((d + 1L) * fit->run.draws / held->draws) - 1;
    from = new_map(reader, TIME, old->n_time, model->months);
    for (int t = 0; t < model->months; t++)
        from[t] = t < held->months ? data->match.row[t] : old->n_time - 1;
    from = new_map(reader, PROCESS, old->n_series + k, model->processes);
    for (int i = 0; i < model->processes; i++)
        from[i] = i < model->series ? column[i] : old->n_series + i - model->series;
    from = new_map(reader, DRIFTING, fit->draws.trends, model->data.trends);
    for (int d = 0; d < model->data.trends; d++)
        from[d] = fitted_trend(fit, column[model->data.trend_series[d]]);
    const int probes = dfm_probe_count(&(DfmModel){.months = old->n_time});
    from = new_map(reader, PROBE, probes, held->probes);
    for (int probe = 0; probe < held->probes; probe++)
        from[probe] = (int)fmax(0, probe + probes - held->probes);
    map_cells(reader, data);
    reader->map[SERIES] = (AxisMap){old->n_series, model->series, column};
    reader->map[FACTOR] = (AxisMap){k, k, NULL};
    reader->map[ERROR_LAG] = (AxisMap){model->spec.error_lags, model->spec.error_lags, NULL};
    reader->map[FACTOR_LAG] = (AxisMap){model->spec.factor_lags, model->spec.factor_lags, NULL};
}

static float *read_array(const Reader *reader, HeldArray array, size_t *size, Error *error)
{
    const StoredRun *run = &reader->fit->run;
    AxisMap axes[CARRY_MOST_AXES];
    int rank = 0;
    for (*size = 1; rank < CARRY_MOST_AXES && ARRAYS[array].axes[rank]; rank++) {
        axes[rank] = reader->map[ARRAYS[array].axes[rank]];
        *size *= ARRAYS[array].axes[rank] == DRAW ? 1 : (size_t)axes[rank].length;
    }
    if (array != HELD_LOG_SCALE || stored_has(run->store, ARRAYS[array].name))
        return carry_read(run->store, ARRAYS[array].name, run->chains, axes, rank, error);
    /* A file without that mean has the last draw's scales, as in draws.h. */
    float *values = carry_read(run->store, "scale_last", run->chains, axes, rank, error);
    for (size_t i = 0; values && i < *size * run->chains; i++)
        values[i] = 2 * logf(values[i]);
    return values;
}

static bool standardise_probes(Reader *reader, const DfmHeld *held, Error *error)
{
    const DfmModel fitted = {.months = reader->fit->run.panel->n_time};
    int *month = new_map(reader, TIME, fitted.months, held->probes);
    for (int probe = 0; probe < held->probes; probe++)
        month[probe] = dfm_probe_month(&fitted, reader->map[PROBE].from[probe]);
    size_t size;
    const float *mean = arena_adopt(&reader->arena, read_array(reader, HELD_H_MEAN, &size, error));
    const float *sd =
        mean ? arena_adopt(&reader->arena, read_array(reader, HELD_H_SD, &size, error)) : NULL;
    for (int d = 0; sd && d < held->chains * held->draws; d++) {
        float *probe = held->values[HELD_PROBE] + d * size;
        for (size_t i = 0, at = (size_t)(d / held->draws) * size; i < size; i++, at++)
            probe[i] = sd[at] > 0 ? (probe[i] - mean[at]) / sd[at] : 0;
    }
    return sd != NULL;
}

bool dfm_held_read(DfmHeld *held, const DfmFit *fit, const Restated *data, const DfmModel *model,
                   int draws, Error *error)
{
    const Panel *old = fit->run.panel;
    const int skipped = data->match.row[0];
    *held = (DfmHeld){
        .chains = fit->run.chains,
        .draws = draws < fit->run.draws ? draws : fit->run.draws,
        .months = (int)fmin(old->n_time - skipped, model->months),
        .seen = (int)fmin(panel_latest_row(old, old->n_time) + 1 - skipped, model->months),
        .probes = dfm_probe_count(model),
        .probe_month = NEW(int, dfm_probe_count(model))};
    for (int probe = 0; probe < held->probes; probe++)
        held->probe_month[probe] = dfm_probe_month(model, probe);
    Reader reader = {.fit = fit};
    map_axes(&reader, held, data, model);
    bool ok = true;
    for (HeldArray array = 0; ok && array < HELD_ARRAYS; array++)
        ok = !model_has(model, array) ||
             (held->values[array] = read_array(&reader, array, &held->size[array], error));
    ok = ok && standardise_probes(&reader, held, error);
    arena_free(&reader.arena);
    return ok;
}

void dfm_held_free(DfmHeld *held)
{
    for (HeldArray array = 0; array < HELD_ARRAYS; array++)
        free(held->values[array]);
    free(held->probe_month);
    *held = (DfmHeld){0};
}

bool dfm_held_write(const DfmHeld *held, const DfmFit *fit, const DfmProblem *problem, Store *store,
                    Error *error)
{
    bool ok = dfm_posterior_axes(problem, store, error) &&
              carry_begin(&fit->run, held->draws, store, error);
    for (HeldArray array = 0; ok && array < HELD_ARRAYS; array++) {
        Names names = {0};
        names_add(&names, "chain");
        for (int a = 0; a < CARRY_MOST_AXES && ARRAYS[array].axes[a]; a++)
            names_add(&names, AXIS_NAMES[ARRAYS[array].axes[a]]);
        char *axes = names_join(&names, ",");
        ok = !held->values[array] ||
             carry_write(store, ARRAYS[array].name, axes, held->values[array], error);
        free(axes);
        names_free(&names);
    }
    return ok;
}
