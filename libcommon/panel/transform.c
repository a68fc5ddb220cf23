#include "panel/transform.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/series.h"
#include "panel/standardise.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

static const char *const DECIMAL_NAMES[] = {"auto", "point", "comma", NULL};

#define FIELD(name) offsetof(TransformSettings, name)

const Option transform_options[] = {
    {"start", "transform.start", OPTION_MONTH, FIELD(start), "YYYY-MM",
     .help = "first month of the sample, if not the file's third"},
    {"end", "transform.end", OPTION_MONTH, FIELD(end), "YYYY-MM",
     .help = "last month of the sample, if not the file's last"},
    {"outliers", "transform.outliers", OPTION_FLAG, FIELD(outliers),
     .help = "treat values over 10 interquartile ranges from the median as missing"},
    {"drop", "transform.drop", OPTION_LIST, FIELD(drop), "SERIES",
     .help = "leave a series out; with a final ? it may be absent"},
    {"codes", "transform.codes", OPTION_STRING, FIELD(codes), "FILE",
     .help = "take codes from another vintage, the appendix or lines of NAME,CODE"},
    {"decimal", "transform.decimal", OPTION_CHOICE, FIELD(decimal), "MARK",
     .help = "the file's decimal mark", .choices = DECIMAL_NAMES},
    {0},
};

/* Rows first .. first + count - 1 of the sheet. */
typedef struct {
    int first, count;
} Window;

static int month_of_row(const Sheet *sheet, int row)
{
    return calendar_month_of(sheet->day[row]);
}

/* 1 or 3, whichever is the commoner step; 0 if most rows share a month with the one before. */
static int months_a_row(const Sheet *sheet)
{
    int steps[4] = {0};
    for (int row = 1; row < sheet->n_rows; row++) {
        const int step = month_of_row(sheet, row) - month_of_row(sheet, row - 1);
        if (step >= 0 && step <= 3)
            steps[step]++;
    }
    if (steps[0] > steps[1] + steps[3])
        return 0;
    return steps[3] > steps[1] ? 3 : 1;
}

static bool check_calendar(const Sheet *sheet, Error *error)
{
    const int usual = months_a_row(sheet);
    if (usual == 0)
        return FAIL(error, "%s: has several rows a month; give monthly or quarterly data",
                    sheet->name);
    for (int row = 1; row < sheet->n_rows; row++) {
        const int step = month_of_row(sheet, row) - month_of_row(sheet, row - 1);
        if (step == usual)
            continue;
        const DateText month = calendar_month_text(sheet->day[row]);
        if (step == 0)
            error_set(error, "%s repeats line %d; remove one of them", month.text,
                      sheet->line[row - 1]);
        else
            error_set(error, "%s follows %s; give every %s a row, in order, even if it is empty",
                      month.text, calendar_month_text(sheet->day[row - 1]).text,
                      usual == 1 ? "month" : "quarter");
        return FAIL_IN(error, "%s:%d: column %d", sheet->name, sheet->line[row],
                       sheet->date_column);
    }
    return true;
}

static bool find_window(const Sheet *sheet, const TransformSettings *settings, Window *window,
                        Error *error)
{
    int first = settings->start ? 0 : PANEL_LEAD, end = sheet->n_rows;
    while (first < end && month_of_row(sheet, first) < settings->start)
        first++;
    while (settings->end && end > first && month_of_row(sheet, end - 1) > settings->end)
        end--;
    *window = (Window){first, end - first};
    return window->count >= 2 ||
           FAIL(error,
                "%s: runs from %s to %s, which leaves under two periods in the sample; "
                "widen --start and --end, or use a longer file",
                sheet->name, calendar_month_text(sheet->day[0]).text,
                calendar_month_text(sheet->day[sheet->n_rows - 1]).text);
}

static double level_at(const Sheet *sheet, int row, int series)
{
    return row >= 0 ? sheet->value[row * sheet->n_series + series] : NAN;
}

static bool reject_level(const Sheet *sheet, int row, int series, const char *problem, Error *error)
{
    return FAIL(error,
                "%s:%d: column %d: %s is %g in %s, and code %d %s; correct it, change the code "
                "with --codes, or --drop the series",
                sheet->name, sheet->line[row], sheet->column[series], sheet->series.items[series],
                level_at(sheet, row, series), calendar_month_text(sheet->day[row]).text,
                sheet->tcode[series], problem);
}

/* Only the levels that the sample uses have to suit the code. */
static bool apply_code(const Sheet *sheet, int series, Window window, double *values, Error *error)
{
    const int code = sheet->tcode[series], end = window.first + window.count;
    for (int row = window.first - tcode_lags(code); row < end; row++) {
        const double level = level_at(sheet, row, series);
        if (tcode_takes_log(code) && level <= 0)
            return reject_level(sheet, row, series, "takes its log", error);
        if (code == 7 && level == 0 && row + 1 < end)
            return reject_level(sheet, row, series, "divides by it", error);
        if (row >= window.first)
            values[row - window.first] = tcode_apply(code, level, level_at(sheet, row - 1, series),
                                                     level_at(sheet, row - 2, series));
    }
    return true;
}

/* Appends a series of the sheet to the panel. `values` is room for one column. */
static bool add_series(Panel *panel, const Sheet *sheet, int series, Window window, bool outliers,
                       double *values, Error *error)
{
    const int i = panel->series.count;
    const char *name = sheet->series.items[series];
    if (sheet->tcode[series] == 0)
        return FAIL(error,
                    "%s: column %d: %s has no transformation code; restore the Transform row "
                    "under the header, or give --codes FILE",
                    sheet->name, sheet->column[series], name);
    if (!apply_code(sheet, series, window, values, error))
        return false;
    if (outliers)
        remove_outliers(values, window.count);
    Error cause;
    if (!standardise(values, window.count, &panel->center[i], &panel->scale[i], &cause))
        return FAIL(error, "%s: column %d: %s %s; leave it out with --drop '%s'", sheet->name,
                    sheet->column[series], name, cause.message, name);
    names_add(&panel->series, name);
    panel->tcode[i] = sheet->tcode[series];
    for (int t = 0; t < window.count; t++)
        *panel_y(panel, t, i) = values[t];
    for (int t = -PANEL_LEAD; t < window.count; t++)
        *panel_level(panel, t, i) = level_at(sheet, window.first + t, series);
    return true;
}

static Panel *build_panel(const Sheet *sheet, Window window, const bool *dropped, bool outliers,
                          Error *error)
{
    const int kept = series_count_kept(dropped, sheet->n_series);
    if (kept == 0) {
        error_set(error, "%s: every series is dropped; keep at least one", sheet->name);
        return NULL;
    }
    Panel *panel = panel_new(window.count, kept);
    for (int t = 0; t < window.count; t++)
        panel->time[t] = calendar_first_day(month_of_row(sheet, window.first + t));
    double *values = NEW(double, window.count);
    bool ok = true;
    for (int series = 0; ok && series < sheet->n_series; series++)
        ok = dropped[series] || add_series(panel, sheet, series, window, outliers, values, error);
    free(values);
    if (ok)
        return panel;
    panel_free(panel);
    return NULL;
}

Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error)
{
    Window window;
    if (!check_calendar(sheet, error) || !find_window(sheet, settings, &window, error))
        return NULL;
    Panel *panel = NULL;
    bool *dropped = NEW(bool, sheet->n_series);
    if (series_mark_dropped(&sheet->series, &settings->drop, dropped, error))
        panel = build_panel(sheet, window, dropped, settings->outliers, error);
    else
        error_prefix(error, "%s", sheet->name);
    free(dropped);
    return panel;
}
