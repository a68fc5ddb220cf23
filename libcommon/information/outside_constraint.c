#include "information/outside_constraint.h"

#include "base/memory.h"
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

/* The row of the series' last published level, or one before the panel's first. */
static int last_level_row(const Panel *panel, int i)
{
    int row = panel->n_time - 1;
    while (row >= 0 && isnan(*panel_level(panel, row, i)))
        row--;
    return row;
}

/* A relative line as a level. The step is from the last level, with both seasonally adjusted. */
static bool make_absolute(OutsideValue *line, const Panel *panel, int i, int row, Error *error)
{
    const int last = last_level_row(panel, i);
    if (form_is_growth(panel->form[i]))
        return FAIL(error,
                    "%s is given as growth, so it has no last level; give the rate itself, "
                    "with the units level",
                    line->series);
    const double base = last >= 0 ? levels_adjusted(panel, last, i) : NAN;
    if (isnan(base) || (line->step == STEP_PER_CENT && base <= 0))
        return FAIL(error, "%s has no %slast level to start from; give %s", line->series,
                    isnan(base) ? "" : "positive ",
                    isnan(base) ? "transformed units" : "the units change or level");
    const double unit = line->step == STEP_PER_CENT ? base / 100 : 1;
    const double adjusted = base + unit * line->value;
    line->value = levels_restore(panel, row, i, adjusted);
    line->sd = levels_restore(panel, row, i, adjusted + unit * line->sd) - line->value;
    return true;
}

/* What turns the log of quoted growth into a transformed value. */
static double growth_multiplier(const Panel *panel, int i)
{
    return panel->multiplier[i] / levels_periods_quoted(panel, i, panel_series_frequency(panel, i));
}

/* A line of quoted growth in transformed units. */
static bool transform_growth(OutsideValue *line, const Panel *panel, int i, Error *error)
{
    if (panel->tcode[i] != TCODE_GROWTH)
        return FAIL(error, "%s is not modelled as growth; give the units level, percent or change",
                    line->series);
    if (line->value <= -100)
        return FAIL(error, "%s cannot fall by 100%% or more; correct the value", line->series);
    line->sd *= fabs(growth_multiplier(panel, i)) / (100 + line->value);
    line->value = growth_multiplier(panel, i) * log1p(line->value / 100);
    return true;
}

/* The message on failure does not say where the line is. */
static bool add_line(OutsideValue line, ConstraintBuilder *builder, Error *error)
{
    const OutsideValue *given = &line;
    const Panel *panel = builder->panel;
    int i, row;
    if (!series_require(&panel->series, given->series, &i, error) ||
        !find_row(panel, i, given->day, &row, error) ||
        (line.step && !make_absolute(&line, panel, i, row, error)) ||
        (line.is_growth && !transform_growth(&line, panel, i, error)))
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

static bool first_rows_agree(const Constraints *constraints, int count)
{
    Constraints first = *constraints;
    first.rows.lines = count;
    NullSpace space = {0};
    double *origin = NEW(double, first.rows.width);
    Error unused;
    const bool agree = constraints_solve(&first, &space, origin, &unused);
    null_space_free(&space);
    free(origin);
    return agree;
}

/* The outside values are the last rows. Finds by bisection the first that those before it rule out.
 */
static bool check_agreement(const Constraints *constraints, const Outside *outside, Error *error)
{
    const int before = constraints->rows.lines - outside->count;
    int agreeing = 0, clashing = outside->count;
    if (clashing == 0 || first_rows_agree(constraints, before + clashing))
        return true;
    while (clashing - agreeing > 1) {
        const int middle = (agreeing + clashing) / 2;
        *(first_rows_agree(constraints, before + middle) ? &agreeing : &clashing) = middle;
    }
    const OutsideValue *given = &outside->values[agreeing];
    return FAIL_AT(&outside->table, given->row, outside->column[OUTSIDE_VALUE], error,
                   "the data and the exact lines above imply another value of %s; correct it, or "
                   "give it an sd",
                   given->series);
}

bool outside_finish(const Outside *outside, ConstraintBuilder *builder, Constraints *constraints,
                    Error *error)
{
    bool ok = true;
    for (int k = 0; ok && k < outside->count; k++)
        ok = add_line(outside->values[k], builder, error) ||
             FAIL_IN(error, "%s:%d", outside->table.name,
                     outside->table.rows[outside->values[k].row].line);
    *constraints = builder_finish(builder);
    return ok && check_agreement(constraints, outside, error);
}

/* Growth in transformed units is also given as it is quoted, which shows a mistake in the units. */
static const char *growth_in_words(const OutsideValue *given, const Panel *panel, int i,
                                   Arena *arena)
{
    const int frequency = panel_series_frequency(panel, i);
    const char *rate = panel->span[i] > 1                               ? "on a year before"
                       : levels_periods_quoted(panel, i, frequency) > 1 ? "at an annual rate"
                                                                        : "on the period before";
    if (given->is_growth)
        return arena_format(arena, ", as growth in per cent %s", rate);
    return arena_format(arena, " in transformed units (growth of %.3g%% %s)",
                        100 * expm1(given->value / growth_multiplier(panel, i)), rate);
}

char *outside_in_words(const OutsideValue *given, const Panel *panel)
{
    const int i = panel_find_series(panel, given->series),
              frequency = panel_series_frequency(panel, i);
    OutsideValue line = *given;
    Arena arena = {0};
    const char *how = given->in_levels                  ? ""
                      : panel->tcode[i] == TCODE_GROWTH ? growth_in_words(given, panel, i, &arena)
                                                        : " in transformed units";
    int row;
    if (given->step && find_row(panel, i, given->day, &row, &(Error){0}) &&
        make_absolute(&line, panel, i, row, &(Error){0})) {
        const int last = last_level_row(panel, i);
        how = arena_format(&arena, " (%+g%s on the %g of %s%s)", given->value,
                           given->step == STEP_PER_CENT ? "%" : "", *panel_level(panel, last, i),
                           period_text_of_day(frequency, panel->time[last]).text,
                           panel_is_adjusted(panel, i) ? ", seasonally adjusted" : "");
    }
    char *text =
        memory_format("%s is %g in %s%s%s", panel->series.items[i], line.value,
                      period_text_of_day(frequency, given->day).text, how,
                      line.sd > 0 ? arena_format(&arena, ", give or take %.3g", line.sd) : "");
    arena_free(&arena);
    return text;
}
