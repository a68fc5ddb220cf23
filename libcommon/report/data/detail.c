#include "report/data/detail.h"

#include "io/attribute.h"
#include "report/data/stage_files.h"
#include "results/summary/groups.h"

#include <stdlib.h>

static bool read_into(double **values, const Store *store, const char *path, Shape shape,
                      Error *error)
{
    *values = store_read_doubles(store, path, &shape, error);
    return *values != NULL;
}

static bool read_missing(Detail *detail, const Store *store, Error *error)
{
    const int cells = detail->pattern->n_cells;
    const Shape shape = SHAPE(N_QUANTILES, cells);
    return cells == 0 || !store_has(store, "/missing/level_quantiles") ||
           (read_into(&detail->level, store, "/missing/level_quantiles", shape, error) &&
            read_into(&detail->transformed, store, "/missing/transformed_quantiles", shape,
                      error) &&
            read_into(&detail->cell_converged, store, "/missing/converged", SHAPE(cells), error));
}

static bool read_volatility(Detail *detail, const Run *run, const Store *store, Error *error)
{
    const Shape shape = SHAPE(run->n_periods, run->n_series + run->n_factors);
    return !store_has(store, "/volatility") ||
           (read_into(&detail->h_mean, store, "/volatility/mean", shape, error) &&
            read_into(&detail->h_sd, store, "/volatility/sd", shape, error));
}

static bool read_scale(Detail *detail, const Run *run, const Store *store, Error *error)
{
    return !store_has(store, "/shared_scale") ||
           (read_into(&detail->scale, store, "/shared_scale/quantiles",
                      SHAPE(N_QUANTILES, run->n_periods), error) &&
            read_into(&detail->scale_converged, store, "/shared_scale/converged",
                      SHAPE(run->n_periods), error));
}

static bool find_trend_series(Trends *trends, const Panel *panel, const Store *store, Error *error)
{
    Names names = {0};
    bool ok = store_read_strings(store, "/trend/trend", SHAPE_ANY, &names, error);
    trends->series = NEW(int, names.count);
    for (; ok && trends->count < names.count; trends->count++) {
        trends->series[trends->count] = panel_find_series(panel, names.items[trends->count]);
        ok = trends->series[trends->count] >= 0 ||
             FAIL(error, "%s: /trend/trend[%d] is no series of /panel" FIX_THE_WRITER,
                  store_name(store), trends->count);
    }
    names_free(&names);
    return ok;
}

/* Without transformed values, a group of that name is not about the panel's series. */
static bool read_trends(Detail *detail, const Run *run, const Store *store, Error *error)
{
    Trends *trends = &detail->trends;
    if (!store_has(store, "/trend/transformed_mean"))
        return true;
    if (!find_trend_series(trends, detail->panel, store, error))
        return false;
    const Shape shape = SHAPE(run->n_periods, trends->count);
    return read_into(&trends->mean, store, "/trend/transformed_mean", shape, error) &&
           read_into(&trends->converged, store, "/trend/converged", shape, error) &&
           read_into(&trends->quantiles, store, "/trend/transformed_quantiles",
                     SHAPE(N_QUANTILES, run->n_periods, trends->count), error);
}

static bool read_aggregates(Detail *detail, const Store *store, Error *error)
{
    if (!store_has(store, "/aggregate"))
        return true;
    detail->aggregates = summary_read_aggregates(store, error);
    return detail->aggregates != NULL;
}

static void read_provenance(Detail *detail, const Store *store)
{
    detail->history = store_get_text(store, "/", "history");
    char *config = store_get_text(store, "/", "config");
    detail->settings = config ? json_loads(config, 0, NULL) : NULL;
    free(config);
}

bool detail_read(Detail *detail, const Run *run, Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    *detail = (Detail){.panel = store ? panel_read(store, error) : NULL};
    if (detail->panel) {
        detail->pattern = pattern_find(detail->panel);
        detail->fat_tails = store_has(store, "/log_scale");
        read_provenance(detail, store);
    }
    const bool ok = detail->panel && read_missing(detail, store, error) &&
                    read_volatility(detail, run, store, error) &&
                    read_aggregates(detail, store, error) &&
                    read_scale(detail, run, store, error) && read_trends(detail, run, store, error);
    store_close(store);
    return ok;
}

void detail_free(Detail *detail)
{
    pattern_free(detail->pattern);
    panel_free(detail->panel);
    free(detail->level);
    free(detail->transformed);
    free(detail->cell_converged);
    free(detail->h_mean);
    free(detail->h_sd);
    summary_free(detail->aggregates);
    free(detail->scale);
    free(detail->scale_converged);
    free(detail->trends.series);
    free(detail->trends.mean);
    free(detail->trends.converged);
    free(detail->trends.quantiles);
    free(detail->history);
    json_decref(detail->settings);
}
