#include "panel/column.h"

#include "base/memory.h"
#include "panel/aggregation.h"
#include "panel/calendar.h"
#include "panel/levels.h"
#include "panel/seasons.h"
#include "panel/standardise.h"
#include "panel/tcode.h"
#include "panel/time_series.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Panel *panel;
    int i; /* in the panel */
    const Sheet *sheet;
    int in_sheet;
    TimeSeries levels;
    int first, count; /* the series' periods that end within the sample */
    double
        *season; /* [PANEL_LEAD + count + 1] from period first - PANEL_LEAD; 0 if there is none */
} Column;

static bool describe(const Column *column, const Recipe *recipe, Error *error)
{
    Panel *panel = column->panel;
    const int i = column->i, frequency = column->levels.frequency;
    panel->tcode[i] = recipe->tcode;
    panel->form[i] = (int)recipe->form;
    panel->multiplier[i] = recipe->multiplier * (form_is_growth(recipe->form) ? 100 : 1) *
                           (recipe->form == FORM_ANNUALISED_GROWTH ? frequency : 1);
    panel->span[i] = recipe->yearly ? frequency : 1;
    if (frequency == panel_frequency(panel))
        return true;
    panel->frequency[i] = frequency;
    panel->aggregation[i] = (int)recipe->aggregation;
    return tcode_aggregates(panel->tcode[i], panel_frequency(panel) != WEEKLY) ||
           FAIL(error,
                "has code %d, which is no weighted sum over this calendar; give the like of "
                "--series '%s=dlog'",
                panel->tcode[i], panel->series.items[i]);
}

static void find_sample(Column *column)
{
    const Panel *panel = column->panel;
    const int frequency = column->levels.frequency, last_row = panel->n_time - 1;
    const bool unended = aggregation_period(panel, column->i, last_row).last > last_row;
    column->first = period_of(frequency, panel->time[0]);
    column->count = period_of(frequency, panel->time[last_row]) + 1 - unended - column->first;
}

static double adjusted_level(const Column *column, int period)
{
    const int k = period - column->first + PANEL_LEAD;
    return levels_without(column->panel, column->i, time_series_level(&column->levels, period),
                          k >= 0 ? column->season[k] : 0);
}

/* Every row of a period gets that period's. */
static void place_seasons(const Column *column)
{
    Panel *panel = column->panel;
    const int i = column->i;
    int k = 0, last = aggregation_row_before(panel, i, 0, PANEL_LEAD);
    for (int t = -PANEL_LEAD; t < panel->n_time; t++) {
        for (; t > last; k++)
            last = aggregation_period(panel, i, last + 1).last;
        *panel_season(panel, t, i) = column->season[k];
    }
}

/* A change over a year has no seasons, and weeks do not fall alike in every year. */
static void find_seasons(const Column *column)
{
    Panel *panel = column->panel;
    const int i = column->i, frequency = column->levels.frequency;
    const int first = column->first - PANEL_LEAD, count = PANEL_LEAD + column->count + 1;
    const bool logged = panel->tcode[i] >= TCODE_LOG;
    bool eligible = panel->span[i] == 1 && frequency != WEEKLY;
    double *linear = NEW(double, count);
    for (int k = 0; k < count; k++) {
        const double level = k < count - 1 ? adjusted_level(column, first + k) : NAN;
        eligible = eligible && !(logged && level <= 0);
        linear[k] = logged ? log(level) : level;
    }
    const TimeSeries series = {frequency, first, count, .level = linear};
    if (eligible && seasons_find(&series, column->season, panel_workday_effects(panel, i)))
        place_seasons(column);
    free(linear);
}

static bool reject_level(const Column *column, int period, const char *problem, Error *error)
{
    const Sheet *sheet = column->sheet;
    const int row = column->levels.row[period - column->levels.first];
    const Place place = sheet->place[row * sheet->n_series + column->in_sheet];
    return FAIL(error,
                "%s:%d: column %d: %s is %g in %s, and code %d %s; correct it, change the code "
                "with --codes or --series, or --drop the series",
                sheet->name, place.line, place.column + 1, sheet->series.items[column->in_sheet],
                time_series_level(&column->levels, period),
                calendar_month_text(sheet->day[row]).text, column->panel->tcode[column->i],
                problem);
}

/* Only the levels that the sample uses have to suit the code. */
static bool apply_code(const Column *column, double *values, Error *error)
{
    const int code = levels_code(column->panel, column->i), span = column->panel->span[column->i];
    const int end = column->first + column->count;
    for (int period = column->first - span * tcode_lags(code); period < end; period++) {
        const double level = adjusted_level(column, period);
        if (form_is_growth(column->panel->form[column->i]) &&
            time_series_level(&column->levels, period) <= -100)
            return reject_level(column, period, "needs growth above -100 per cent", error);
        if (tcode_takes_log(code) && level <= 0)
            return reject_level(column, period, "takes its log", error);
        if (code == TCODE_PERCENT_CHANGE && level == 0 && period + 1 < end)
            return reject_level(column, period, "divides by it", error);
        if (period >= column->first)
            values[period - column->first] =
                column->panel->multiplier[column->i] *
                tcode_apply(code, level, adjusted_level(column, period - span),
                            adjusted_level(column, period - 2));
    }
    return true;
}

static void place(const Column *column, const double *values)
{
    Panel *panel = column->panel;
    const int i = column->i;
    const bool aggregated = panel_is_aggregated(panel, i);
    for (int k = 0, t = -1; k < column->count; k++) {
        t = aggregation_period(panel, i, t + 1).last;
        *(aggregated ? panel_published(panel, t, i) : panel_y(panel, t, i)) = values[k];
        *panel_level(panel, t, i) = time_series_level(&column->levels, column->first + k);
    }
    for (int t = -PANEL_LEAD; !aggregated && t < 0; t++)
        *panel_level(panel, t, i) = time_series_level(&column->levels, column->first + t);
}

/*
 * An aggregated series gets the center and scale of the white noise that would add up to its
 * mean and variance.
 */
static bool scale_column(const Column *column, double *values, Error *error)
{
    Panel *panel = column->panel;
    const int i = column->i;
    double mean, sd;
    Error cause;
    if (!standardise(values, column->count, &mean, &sd, &cause))
        return FAIL(error, "%s; leave it out with --drop '%s'", cause.message,
                    panel->series.items[i]);
    if (!panel->standardised)
        return true;
    if (panel_is_aggregated(panel, i)) {
        const NativeSeries native = aggregation_native(panel, i);
        free(native.values);
        mean /= native.weight_sum;
        sd /= sqrt(native.weight_squares);
    } else {
        place(column, values);
    }
    panel->center[i] = mean;
    panel->scale[i] = sd;
    return true;
}

/* Only growth has revisions that a change of base leaves comparable. */
static double revision_variance(const Entry *entry)
{
    const Revisions *revisions = &entry->input->sheet->heading[entry->column].revisions;
    const Recipe *recipe = &entry->recipe;
    const double squared = recipe->multiplier * recipe->multiplier;
    if (form_is_growth(recipe->form))
        return squared * revisions->value;
    return recipe->form == FORM_LEVEL && recipe->tcode == TCODE_GROWTH && !recipe->yearly
               ? squared * revisions->growth
               : 0;
}

bool column_add(Panel *panel, const Entry *entry, const TransformSettings *settings, Error *error)
{
    Column column = {.panel = panel,
                     .i = panel->series.count,
                     .sheet = entry->input->sheet,
                     .in_sheet = entry->column,
                     .levels = entry->levels};
    names_add(&panel->series, entry_name(entry));
    panel_set_text(&panel->description[column.i], column.sheet->heading[entry->column].description);
    if (!describe(&column, &entry->recipe, error))
        return entry_blame(entry, error);
    find_sample(&column);
    panel->suspects[column.i] = entry->suspects;
    panel->revision_variance[column.i] = revision_variance(entry);
    column.season = NEW(double, PANEL_LEAD + column.count + 1);
    if (settings->seasonal && !(settings->trust_adjusted && entry->is_known))
        find_seasons(&column);
    double *values = NEW(double, column.count);
    bool ok = apply_code(&column, values, error);
    if (ok) {
        if (settings->outliers)
            remove_outliers(values, column.count);
        place(&column, values);
        ok = scale_column(&column, values, error) || entry_blame(entry, error);
    }
    free(values);
    free(column.season);
    return ok;
}
