#include "panel/transform.h"

#include "panel/calendar.h"
#include "panel/catalogue.h"
#include "panel/column.h"
#include "panel/dating.h"
#include "panel/forms.h"
#include "panel/screening.h"
#include "panel/series_notes.h"
#include "panel/tcode.h"
#include "panel/typos.h"

static const char *const DECIMAL_NAMES[] = {"auto", "point", "comma", NULL};

#define FIELD(name) offsetof(TransformSettings, name)

const Option transform_options[] = {
    {"start", "transform.start", OPTION_MONTH, FIELD(start), "YYYY-MM",
     .help = "first month of the sample, if not the file's third"},
    {"end", "transform.end", OPTION_MONTH, FIELD(end), "YYYY-MM",
     .help = "last month of the sample, if not the file's last"},
    {"coverage", "transform.coverage", OPTION_REAL, FIELD(coverage), "SHARE",
     .help = "without --start, start once this share of the series has begun", .max = 1},
    {"outliers", "transform.outliers", OPTION_FLAG, FIELD(outliers),
     .help = "treat values over 10 interquartile ranges from the median as missing"},
    {"drop-typos", "transform.drop_typos", OPTION_FLAG, FIELD(drop_typos),
     .help = "treat likely typos as missing, besides naming them"},
    {"seasonal", "transform.seasonal", OPTION_FLAG, FIELD(seasonal),
     .help = "remove stable seasonal patterns; forecasts of levels get them back"},
    {"trust-adjusted", "transform.trust_adjusted", OPTION_FLAG, FIELD(trust_adjusted),
     .help = "look for none in FRED-MD and FRED-QD, which come seasonally adjusted"},
    {"drop", "transform.drop", OPTION_LIST, FIELD(drop), "SERIES",
     .help = "leave a series out; with a final ? it may be absent"},
    {"codes", "transform.codes", OPTION_STRING, FIELD(codes), "FILE",
     .help = "take codes from another vintage, a table, or lines of NAME,CODE"},
    {"default-code", "transform.default_code", OPTION_INTEGER, FIELD(default_code), "N",
     .help = "the code of series that have none: 1 level, 2 change, 5 growth", .max = TCODE_LAST},
    {"decimal", "transform.decimal", OPTION_CHOICE, FIELD(decimal), "MARK",
     .help = "the file's decimal mark", .choices = DECIMAL_NAMES},
    {"add", "transform.add", OPTION_LIST, FIELD(add), "FILE",
     .help = "another file, of any frequency; {vintage} in its name stands for the vintage, and "
             "with a final ? it may be absent"},
    {"peers", "transform.peers", OPTION_FLAG, FIELD(peers),
     .help = "the added files are as current as the first, and share in setting the sample"},
    {"series", "transform.series", OPTION_LIST, FIELD(series), "RECIPE",
     .help = "how a series enters, as NAME[=[N*]dlog][,stock][,quarterly][,delay=DELAY]"},
    {"derive", "transform.derive", OPTION_LIST, FIELD(derive), "FORMULA",
     .help = "make a series from others, as REAL=SALES/PRICES; with log, lag, diff, dlog and net"},
    {"guess-recipes", "transform.guess_recipes", OPTION_FLAG, FIELD(guess_recipes),
     .help = "tell levels, rates, growth and sums from January by their values"},
    {"only", "transform.only", OPTION_FLAG, FIELD(only),
     .help = "keep only the series that --series names"},
    {"unstandardised", "transform.unstandardised", OPTION_FLAG, FIELD(unstandardised),
     .help = "leave the series in their transformed units"},
    {"descriptions", "transform.descriptions", OPTION_STRING, FIELD(descriptions), "FILE",
     .help = "a CSV file of series,group,description, for tables and reports"},
    {"title", "transform.title", OPTION_STRING, FIELD(title), "TEXT",
     .help = "what the report calls the data"},
    {"credit", "transform.credit", OPTION_STRING, FIELD(credit), "TEXT",
     .help = "whose data they are, for the report"},
    {0},
};

/* What comes after the sample has no say in how a series is judged. */
static bool prepare_series(SeriesList *list, const Sample *sample,
                           const TransformSettings *settings, Names *notes, Error *error)
{
    const int last_month = calendar_month_of(period_last_day(sample->frequency, sample->last));
    for (int k = 0; k < list->count; k++)
        time_series_cut(&list->entries[k].levels, calendar_first_day(last_month + 1) - 1);
    if (!forms_apply(list, sample->frequency, settings, notes, error) ||
        !screening_apply(list, sample, settings, notes, error))
        return false;
    typos_find(list, sample_date(sample, sample->first), settings->drop_typos, notes);
    return true;
}

static Panel *build_panel(const Sample *sample, const SeriesList *list,
                          const TransformSettings *settings, Error *error)
{
    const int n_time = sample->last - sample->first + 1;
    if (!panel_check_size(n_time, list->count, error)) {
        error_prefix(error, "%s", list->entries->input->sheet->name);
        return NULL;
    }
    Panel *panel = panel_new(n_time, list->count);
    panel->standardised = !settings->unstandardised;
    for (int t = 0; t < n_time; t++)
        panel->time[t] = sample_date(sample, sample->first + t);
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++)
        if (!column_add(panel, entry, settings, error)) {
            panel_free(panel);
            return NULL;
        }
    return panel;
}

/* The file that the panel is known by. */
static const Sheet *main_sheet(const TransformInput *inputs, int count, bool peers)
{
    const Sheet *sheet = inputs->sheet;
    for (int k = 1; peers && k < count; k++)
        if (inputs[k].sheet->n_series > sheet->n_series)
            sheet = inputs[k].sheet;
    return sheet;
}

/* Each source of labels overrides those before it. */
static bool label(Panel *panel, const Sheet *sheet, const TransformSettings *settings, Names *notes,
                  Error *error)
{
    catalogue_recognise(panel, &sheet->series, sheet->simulated);
    if (settings->descriptions &&
        !catalogue_apply_file(panel, settings->descriptions, notes, error))
        return false;
    panel_set_text(&panel->title, settings->title);
    panel_set_text(&panel->credit, settings->credit);
    return true;
}

Panel *transform_inputs(const TransformInput *inputs, int count, const TransformSettings *settings,
                        Names *notes, Error *error)
{
    SeriesList list;
    Sample sample;
    Panel *panel = NULL;
    if (series_list_choose(&list, inputs, count, sample_calendar(inputs, count, settings->peers),
                           settings, notes, error) &&
        sample_find(&sample, inputs, count, &list, settings, notes, error) &&
        prepare_series(&list, &sample, settings, notes, error))
        panel = build_panel(&sample, &list, settings, error);
    if (panel)
        series_notes_gather(panel, &list, settings, notes);
    series_list_free(&list);
    if (!panel || label(panel, main_sheet(inputs, count, settings->peers), settings, notes, error))
        return panel;
    panel_free(panel);
    return NULL;
}

Panel *transform_sheet(const Sheet *sheet, const TransformSettings *settings, Error *error)
{
    TransformInput input = {.sheet = sheet, .vintage = vintage_of_month(dating_by_data(sheet))};
    return frequency_of_sheet(sheet, &input.frequency, error)
               ? transform_inputs(&input, 1, settings, NULL, error)
               : NULL;
}
