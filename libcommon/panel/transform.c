#include "panel/transform.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/column.h"
#include "panel/frequency.h"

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
    {"add", "transform.add", OPTION_LIST, FIELD(add), "FILE",
     .help = "another file, of any frequency; {vintage} in its name stands for YYYY-MM"},
    {"series", "transform.series", OPTION_LIST, FIELD(series), "RECIPE",
     .help = "how a series enters, as NAME[=[N*]dlog][,stock][,delay=MONTHS]"},
    {"only", "transform.only", OPTION_FLAG, FIELD(only),
     .help = "keep only the series that --series names"},
    {"unstandardised", "transform.unstandardised", OPTION_FLAG, FIELD(unstandardised),
     .help = "leave the series in their transformed units"},
    {0},
};

/* Periods first .. first + count - 1, numbered as in frequency.h. */
typedef struct {
    int frequency, first, count;
    int offset; /* the month of a quarter that the file dates it by */
} Window;

/* A week is dated by its last day, and a month by its first. */
static int date_of(const Window *window, int period)
{
    if (window->frequency == WEEKLY)
        return period_last_day(WEEKLY, period);
    return calendar_first_day(period * (MONTHLY / window->frequency) + window->offset);
}

static bool find_window(const Sheet *sheet, int own, const TransformSettings *settings,
                        Window *window, Error *error)
{
    const int first_day = sheet->day[0], last_day = sheet->day[sheet->n_rows - 1];
    *window = (Window){.frequency = own == DAILY ? WEEKLY : own,
                       .offset = own == QUARTERLY ? calendar_month_of(first_day) % 3 : 0};
    int first = period_of(window->frequency, first_day) + (settings->start ? 0 : PANEL_LEAD);
    int last = period_of(window->frequency, last_day);
    while (first <= last && calendar_month_of(date_of(window, first)) < settings->start)
        first++;
    while (settings->end && last >= first &&
           calendar_month_of(date_of(window, last)) > settings->end)
        last--;
    window->first = first;
    window->count = last - first + 1;
    return window->count >= 2 ||
           FAIL(error,
                "%s: runs from %s to %s, which leaves under two periods in the sample; "
                "widen --start and --end, or use a longer file",
                sheet->name, calendar_month_text(first_day).text,
                calendar_month_text(last_day).text);
}

static Panel *build_panel(const Window *window, const Roster *roster, const TransformInput *inputs,
                          const int *frequencies, const TransformSettings *settings, Error *error)
{
    if (!panel_check_size(window->count, roster->count, error)) {
        error_prefix(error, "%s", inputs[0].sheet->name);
        return NULL;
    }
    Panel *panel = panel_new(window->count, roster->count);
    panel->standardised = !settings->unstandardised;
    for (int t = 0; t < window->count; t++)
        panel->time[t] = date_of(window, window->first + t);
    for (const Entry *entry = roster->entries; entry < roster->entries + roster->count; entry++)
        if (!column_add(panel, entry, frequencies[entry->input - inputs], settings, error)) {
            panel_free(panel);
            return NULL;
        }
    return panel;
}

Panel *transform_inputs(const TransformInput *inputs, int count, const TransformSettings *settings,
                        Error *error)
{
    int *frequencies = NEW(int, count);
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = frequency_of_sheet(inputs[k].sheet, &frequencies[k], error);
    Window window;
    Roster roster = {0};
    ok = ok && find_window(inputs[0].sheet, frequencies[0], settings, &window, error) &&
         roster_choose(&roster, inputs, count, settings, error);
    Panel *panel = ok ? build_panel(&window, &roster, inputs, frequencies, settings, error) : NULL;
    free(roster.entries);
    free(frequencies);
    return panel;
}

Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error)
{
    const int vintage = calendar_month_of(sheet->day[sheet->n_rows - 1]) + 1;
    return transform_inputs(&(TransformInput){sheet, vintage, false}, 1, settings, error);
}
