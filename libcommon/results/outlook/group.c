#include "results/outlook/group.h"

#include "io/attribute.h"
#include "io/path.h"
#include "panel/calendar.h"
#include "panel/frequency.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const OUTLOOK_GROUPS[N_SIDES] = {"/outlook", "/baseline", "/difference"};

/* The columns that hold a double for each row. */
static const struct {
    const char *name;
    size_t offset;
} NUMBERS[] = {
    {"mean", offsetof(OutlookRow, mean)},
    {"below_zero", offsetof(OutlookRow, below_zero)},
    {"two_falls", offsetof(OutlookRow, two_falls)},
    {"two_falls_by_then", offsetof(OutlookRow, two_falls_by_then)},
};

static double *number_in(OutlookRow *row, size_t column)
{
    return (double *)((char *)row + NUMBERS[column].offset);
}

static bool write_labels(const Outlook *outlook, const Panel *panel, Side side, Store *store,
                         Error *error)
{
    static const char *const COLUMNS[] = {"series", "period", "measure", "unit"};
    const char *group = OUTLOOK_GROUPS[side];
    Names texts[COUNT_OF(COLUMNS)] = {0};
    int *frequency = NEW(int, outlook->count), *end = NEW(int, outlook->count);
    for (int k = 0; k < outlook->count; k++) {
        const OutlookRow *row = &outlook->rows[k];
        const Units units = measure_units(panel, row->series, row->frequency, row->measure);
        names_add(&texts[0], panel->series.items[row->series]);
        names_add(&texts[1], outlook_period_text(row).text);
        names_add(&texts[2], measure_name(panel, row->series, row->measure));
        names_add(&texts[3],
                  side == SIDE_DIFFERENCE && units.to_log ? "percentage points" : units.words);
        frequency[k] = row->frequency;
        end[k] = row->day;
    }
    bool ok = store_write_ints(store, path_in(group, "frequency").text, "row", frequency, error) &&
              store_write_ints(store, path_in(group, "end").text, "row", end, error) &&
              store_set_text(store, path_in(group, "end").text, "units", STORE_TIME_UNITS, error);
    for (size_t c = 0; c < COUNT_OF(COLUMNS); c++) {
        ok = ok && store_write_strings(store, path_in(group, COLUMNS[c]).text, "row",
                                       texts[c].items, error);
        names_free(&texts[c]);
    }
    free(frequency);
    free(end);
    return ok;
}

static bool write_numbers(const Outlook *outlook, const char *group, Store *store, Error *error)
{
    const int count = outlook->count;
    double *values = NEW(double, N_QUANTILES *count);
    bool ok = true;
    for (size_t c = 0; ok && c < COUNT_OF(NUMBERS); c++) {
        for (int k = 0; k < count; k++)
            values[k] = *number_in(&outlook->rows[k], c);
        ok = store_write_doubles(store, path_in(group, NUMBERS[c].name).text, "row", values, error);
    }
    for (int k = 0; k < N_QUANTILES * count; k++)
        values[k] = outlook->rows[k % count].quantiles[k / count];
    ok = ok && store_write_doubles(store, path_in(group, "quantiles").text, "quantile,row", values,
                                   error);
    free(values);
    return ok &&
           (outlook->thresholds.count == 0 ||
            (store_axis_strings(store, path_in(group, "threshold").text, outlook->thresholds.items,
                                outlook->thresholds.count, error) &&
             store_write_doubles(store, path_in(group, "probability").text, "row,threshold",
                                 outlook->probability, error)));
}

/* The axes of the draws: the series and the span of quarters that have any. */
typedef struct {
    Names series, quarters;
    int *place; /* [series of the panel] */
    int first;  /* quarter */
} DrawAxes;

static DrawAxes find_axes(const Outlook *outlook, const Panel *panel)
{
    DrawAxes axes = {.place = NEW(int, panel->n_series), .first = INT_MAX};
    int last = INT_MIN, named = -1;
    for (const OutlookRow *row = outlook->rows; row < outlook->rows + outlook->count; row++) {
        if (!row->draws)
            continue;
        if (row->series != named)
            names_add(&axes.series, panel->series.items[named = row->series]);
        axes.place[row->series] = axes.series.count - 1;
        axes.first = (int)fmin(axes.first, period_of(QUARTERLY, row->day));
        last = (int)fmax(last, period_of(QUARTERLY, row->day));
    }
    for (int quarter = axes.first; quarter <= last; quarter++)
        names_add(&axes.quarters,
                  period_text_of_day(QUARTERLY, period_last_day(QUARTERLY, quarter)).text);
    return axes;
}

static bool write_measure(const Outlook *outlook, const EdgeDraws *run, const DrawAxes *axes,
                          Measure measure, const char *path, Store *store, Error *error)
{
    const size_t length = edge_draws_length(run);
    const size_t width = (size_t)axes->series.count * axes->quarters.count;
    float *values = NEW(float, length *width);
    for (size_t k = 0; k < length * width; k++)
        values[k] = NAN;
    for (const OutlookRow *row = outlook->rows; row < outlook->rows + outlook->count; row++) {
        if (!row->draws || row->measure != measure)
            continue;
        const int place = axes->place[row->series] * axes->quarters.count +
                          period_of(QUARTERLY, row->day) - axes->first;
        for (size_t d = 0; d < length; d++)
            values[d * width + place] = row->draws[d];
    }
    const int all[] = {run->chains, run->draws, axes->series.count, axes->quarters.count};
    const bool ok =
        store_create_floats(store, path, "chain,draw,quarterly_series,quarter", NULL, error) &&
        store_write_slab(store, path, (int[]){0, 0, 0, 0}, all, values, error);
    free(values);
    return ok;
}

static bool write_draws(const Outlook *outlook, const EdgeDraws *run, const char *group,
                        Store *store, Error *error)
{
    static const char *const ARRAYS[N_MEASURES] = {"level_draws", "growth_draws",
                                                   "yearly_growth_draws"};
    DrawAxes axes = find_axes(outlook, run->panel);
    bool ok = axes.series.count == 0 ||
              (store_axis_index(store, path_in(group, "chain").text, 0, run->chains, error) &&
               store_axis_index(store, path_in(group, "draw").text, 0, run->draws, error) &&
               store_axis_strings(store, path_in(group, "quarterly_series").text, axes.series.items,
                                  axes.series.count, error) &&
               store_axis_strings(store, path_in(group, "quarter").text, axes.quarters.items,
                                  axes.quarters.count, error));
    for (Measure measure = 0; ok && axes.series.count && measure < N_MEASURES; measure++)
        ok = write_measure(outlook, run, &axes, measure, path_in(group, ARRAYS[measure]).text,
                           store, error);
    names_free(&axes.series);
    names_free(&axes.quarters);
    free(axes.place);
    return ok;
}

bool outlook_write(const Outlook *outlook, const EdgeDraws *run, Side side, Store *store,
                   Error *error)
{
    const char *group = OUTLOOK_GROUPS[side];
    return store_axis_index(store, path_in(group, "row").text, 0, outlook->count, error) &&
           store_axis_doubles(store, path_in(group, "quantile").text, QUANTILE_LEVELS, N_QUANTILES,
                              error) &&
           write_labels(outlook, run->panel, side, store, error) &&
           write_numbers(outlook, group, store, error) &&
           write_draws(outlook, run, group, store, error);
}

bool outlook_is_stored(const Store *store, const char *group)
{
    return store_has(store, path_in(group, "mean").text);
}

static bool is_valid(const OutlookRow *row)
{
    return row->series >= 0 && row->measure < N_MEASURES && row->day >= CALENDAR_FIRST_DAY &&
           row->day <= CALENDAR_LAST_DAY &&
           (row->frequency == YEARLY || row->frequency == QUARTERLY || row->frequency == MONTHLY ||
            row->frequency == WEEKLY);
}

static bool read_labels(Outlook *outlook, const Store *store, const char *group, const Panel *panel,
                        Error *error)
{
    Names series = {0}, measures = {0};
    int *frequency = NULL, *end = NULL;
    bool ok = store_read_strings(store, path_in(group, "series").text, SHAPE_ANY, &series, error);
    const int count = outlook->count = series.count;
    outlook->rows = NEW(OutlookRow, count);
    ok = ok && store_read_strings(store, path_in(group, "measure").text, count, &measures, error) &&
         (frequency =
              store_read_ints(store, path_in(group, "frequency").text, &SHAPE(count), error)) &&
         (end = store_read_ints(store, path_in(group, "end").text, &SHAPE(count), error));
    for (int k = 0, i = -1; ok && k < count; k++) {
        if (k == 0 || strcmp(series.items[k], series.items[k - 1]) != 0)
            i = names_find(&panel->series, series.items[k]);
        outlook->rows[k] = (OutlookRow){
            i, frequency[k], end[k],
            .measure = i < 0 ? N_MEASURES : measure_named(panel, i, measures.items[k])};
        ok = is_valid(&outlook->rows[k]) ||
             FAIL(error,
                  "%s: row %d of %s has no series, period or measure of /panel" FIX_THE_WRITER,
                  store_name(store), k, group);
    }
    names_free(&series);
    names_free(&measures);
    free(frequency);
    free(end);
    return ok;
}

static bool read_numbers(Outlook *outlook, const Store *store, const char *group, Error *error)
{
    const int count = outlook->count;
    for (size_t c = 0; c < COUNT_OF(NUMBERS); c++) {
        double *values =
            store_read_doubles(store, path_in(group, NUMBERS[c].name).text, &SHAPE(count), error);
        if (!values)
            return false;
        for (int k = 0; k < count; k++)
            *number_in(&outlook->rows[k], c) = values[k];
        free(values);
    }
    double *quantiles = store_read_doubles(store, path_in(group, "quantiles").text,
                                           &SHAPE(N_QUANTILES, count), error);
    for (int k = 0; quantiles && k < N_QUANTILES * count; k++)
        outlook->rows[k % count].quantiles[k / count] = quantiles[k];
    const bool ok = quantiles != NULL;
    free(quantiles);
    return ok;
}

bool outlook_read(Outlook *outlook, const Store *store, const char *group, const Panel *panel,
                  Error *error)
{
    *outlook = (Outlook){0};
    const Path thresholds = path_in(group, "threshold");
    return store_require(store, group, "outlook", error) &&
           read_labels(outlook, store, group, panel, error) &&
           read_numbers(outlook, store, group, error) &&
           (!store_has(store, thresholds.text) ||
            (store_read_strings(store, thresholds.text, SHAPE_ANY, &outlook->thresholds, error) &&
             (outlook->probability =
                  store_read_doubles(store, path_in(group, "probability").text,
                                     &SHAPE(outlook->count, outlook->thresholds.count), error))));
}

bool outlook_read_sides(Outlook *sides, int count, const Store *store, const Panel *panel,
                        Error *error)
{
    bool ok = true;
    for (int side = 0; ok && side < count; side++)
        ok = outlook_read(&sides[side], store, OUTLOOK_GROUPS[side], panel, error) &&
             (sides[side].count == sides->count ||
              FAIL(error, "%s: %s has other rows than /outlook" FIX_THE_WRITER, store_name(store),
                   OUTLOOK_GROUPS[side]));
    return ok;
}
