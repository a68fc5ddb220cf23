#include "report/data/detail.h"

#include "io/provenance.h"
#include "report/data/stage_files.h"

#include <stdlib.h>

static bool read_missing(Detail *detail, const Store *store, Error *error)
{
    const int cells = detail->pattern->n_cells;
    return cells == 0 || !(block_stored_parts(store, "missing") & PART_LEVEL_QUANTILES) ||
           block_read(&detail->missing, store, "missing", &SHAPE(cells),
                      PART_LEVEL_QUANTILES | PART_TRANSFORMED_QUANTILES | PART_CONVERGED, error);
}

static bool read_variances(Detail *detail, const Run *run, const Store *store, Error *error)
{
    detail->fat_tails = block_stored_parts(store, "log_scale") != 0;
    return (!block_stored_parts(store, "volatility") ||
            block_read(&detail->volatility, store, "volatility",
                       &SHAPE(run->n_periods, run->n_series + run->n_factors), PART_MEAN | PART_SD,
                       error)) &&
           (!block_stored_parts(store, "shared_scale") ||
            block_read(&detail->scale, store, "shared_scale", &SHAPE(run->n_periods),
                       PART_QUANTILES | PART_CONVERGED, error));
}

/* Without transformed values, a group of that name is not about the panel's series. */
static bool read_trends(Detail *detail, const Run *run, const Store *store, Error *error)
{
    if (!(block_stored_parts(store, "trend") & PART_TRANSFORMED_MEAN))
        return true;
    Shape shape = SHAPE(run->n_periods, SHAPE_ANY);
    if (!block_read(&detail->trend, store, "trend", &shape,
                    PART_TRANSFORMED_MEAN | PART_TRANSFORMED_QUANTILES | PART_CONVERGED, error))
        return false;
    detail->trends = shape.size[1];
    detail->trend_series = summary_read_trend_series(store, detail->panel, detail->trends, error);
    return detail->trend_series && (!block_stored_parts(store, "trend_growth") ||
                                    block_read(&detail->growth, store, "trend_growth", &shape,
                                               PART_MEAN | PART_QUANTILES, error));
}

bool detail_read(Detail *detail, const Run *run, Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    *detail = (Detail){.panel = store ? panel_read(store, error) : NULL};
    if (detail->panel) {
        detail->pattern = pattern_find(detail->panel);
        detail->history = provenance_history(store);
        detail->settings = provenance_settings(store);
    }
    const bool ok = detail->panel && read_missing(detail, store, error) &&
                    read_variances(detail, run, store, error) &&
                    read_trends(detail, run, store, error) &&
                    (detail->periods = summary_read_periods(store, error));
    store_close(store);
    return ok;
}

void detail_free(Detail *detail)
{
    pattern_free(detail->pattern);
    panel_free(detail->panel);
    block_free(&detail->missing);
    block_free(&detail->volatility);
    block_free(&detail->scale);
    block_free(&detail->trend);
    block_free(&detail->growth);
    free(detail->trend_series);
    summary_free(detail->periods);
    free(detail->history);
    json_decref(detail->settings);
}
