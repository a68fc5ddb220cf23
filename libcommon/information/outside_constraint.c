#include "information/outside_constraint.h"

#include "panel/calendar.h"
#include "panel/frequency.h"
#include "panel/levels.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

/* The last row of the series' own period that holds `day`. */
static bool find_row(const Panel *panel, int i, int day, int *row, Error *error)
{
    const int frequency = panel_series_frequency(panel, i);
    const int period = period_of(frequency, day);
    *row = panel->n_time - 1;
    if (period > period_of(frequency, panel->time[*row]))
        return FAIL(error, "%s is after the panel's last row, %s; raise --horizon",
                    calendar_day_text(day).text, calendar_day_text(panel->time[*row]).text);
    while (*row >= 0 && period_of(frequency, panel->time[*row]) != period)
        --*row;
    return *row >= 0 ||
           FAIL(error, "%s is not in the sample; remove the line", calendar_day_text(day).text);
}

/* Fills rows[0 .. d - 1] with the latest before rows[d] that have a level. */
static bool find_anchors(const Panel *panel, int i, int d, int *rows)
{
    for (int t = rows[d] - 1; d > 0 && t >= -PANEL_LEAD; t--)
        if (!isnan(*panel_level(panel, t, i)))
            rows[--d] = t;
    return d == 0;
}

/* For a series whose levels are growth rates. */
static bool state_rate(const OutsideValue *given, const Panel *panel, int i, int row,
                       Statement *statement, Error *error)
{
    if (given->value <= -100)
        return FAIL(error, "%s is growth in per cent; give a value above -100", given->series);
    const double growth = log(levels_adjust(panel, row, i, given->value));
    const double higher = log(levels_adjust(panel, row, i, given->value + given->sd));
    *statement = (Statement){i, aggregation_weights(panel, i, row), panel->multiplier[i] * growth,
                             fabs(panel->multiplier[i]) * (higher - growth)};
    return true;
}

/* The error of a log's level is taken to be proportional: sd / value on the log. */
static bool state_level(const OutsideValue *given, const Panel *panel, int i, int row,
                        Statement *statement, Error *error)
{
    const int code = panel->tcode[i], d = aggregation_differences(panel, i);
    if (form_is_growth(panel->form[i]))
        return state_rate(given, panel, i, row, statement, error);
    if (code == TCODE_PERCENT_CHANGE)
        return FAIL(error, "the level of %s, with code 7, is not linear; use transformed units",
                    given->series);
    if (tcode_takes_log(code) && given->value <= 0)
        return FAIL(error, "code %d takes the log of %s; give a positive level", code,
                    given->series);
    int rows[PANEL_LEAD + 1] = {0};
    rows[d] = row;
    const int year_before = aggregation_row_before(panel, i, row, panel->span[i]);
    const double base = panel->span[i] > 1 ? levels_adjusted(panel, year_before, i) : 1;
    if (isnan(base) || !find_anchors(panel, i, d, rows))
        return FAIL(error, "%s has no earlier level to start from; use transformed units",
                    given->series);
    *statement = statement_of_level(panel, i, rows, given->value);
    if (panel->span[i] > 1)
        statement->value -= panel->multiplier[i] * tcode_linear_level(code, base);
    statement->sd =
        given->sd * fabs(panel->multiplier[i]) / (tcode_takes_log(code) ? given->value : 1);
    return true;
}

static bool check_statement(const Statement *statement, const Panel *panel, Error *error)
{
    const double scale = panel->scale[statement->series];
    if (!isfinite(statement->value / scale) || !isfinite(pow(statement->sd / scale, 2)))
        return FAIL(error, "the value or its sd is too large; check its units");
    return statement_missing(statement, panel) > 0 ||
           FAIL(error, "it involves no missing cell, or cells before the sample; remove the line");
}

bool outside_add_constraint(const OutsideValue *given, ConstraintBuilder *builder, Error *error)
{
    const Panel *panel = builder->panel;
    int i, row;
    if (!series_require(&panel->series, given->series, &i, error) ||
        !find_row(panel, i, given->day, &row, error))
        return false;
    if (given->in_levels ? !isnan(*panel_level(panel, row, i)) : panel_has_value(panel, row, i))
        return FAIL(error,
                    "%s is already published for %s; remove the line, tie it to a vintage, or hide "
                    "the value with --mask",
                    given->series, calendar_day_text(given->day).text);
    Statement statement = {.series = i, .value = given->value, .sd = given->sd};
    if (!given->in_levels)
        statement.weights = aggregation_weights(panel, i, row);
    const bool ok = (!given->in_levels || state_level(given, panel, i, row, &statement, error)) &&
                    check_statement(&statement, panel, error);
    if (ok)
        builder_add(builder, &statement);
    free(statement.weights.weight);
    return ok;
}
