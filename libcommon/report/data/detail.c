#include "report/data/detail.h"

#include "io/attribute.h"
#include "report/data/stage_files.h"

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
    const Shape shape = SHAPE(run->n_months, run->n_series + run->n_factors);
    return !store_has(store, "/volatility") ||
           (read_into(&detail->h_mean, store, "/volatility/mean", shape, error) &&
            read_into(&detail->h_sd, store, "/volatility/sd", shape, error));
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
        read_provenance(detail, store);
    }
    const bool ok = detail->panel && read_missing(detail, store, error) &&
                    read_volatility(detail, run, store, error);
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
    free(detail->history);
    json_decref(detail->settings);
}
