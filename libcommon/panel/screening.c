#include "panel/screening.h"

#include "panel/form_guess.h"
#include "panel/notes.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

/* A series is very short if it has fewer values than this, and covers under a quarter. */
enum { FEW_VALUES = 12 };

/* The periods of the series that the sample touches. */
typedef struct {
    int first, last;
} Periods;

static Periods periods_in(const Sample *sample, const TimeSeries *levels)
{
    return (Periods){period_of(levels->frequency, sample_date(sample, sample->first)),
                     period_of(levels->frequency, sample_date(sample, sample->last))};
}

static bool is_positive(const TimeSeries *levels, Periods periods)
{
    for (int period = periods.first - PANEL_LEAD; period <= periods.last; period++)
        if (time_series_level(levels, period) <= 0)
            return false;
    return true;
}

/* The series whose codes the user did not give, to be named in notes. */
typedef struct {
    Names unlogged;
    Names guessed[TCODE_LAST + 1]; /* by code */
} Chosen;

static void choose_code(Entry *entry, Periods periods, const TransformSettings *settings,
                        Chosen *chosen)
{
    int *code = &entry->recipe.tcode;
    const bool is_amount = entry->recipe.form == FORM_YEAR_TO_DATE;
    if (!*code && !is_amount)
        *code = entry->input->sheet->tcode[entry->column];
    if (*code)
        return;
    *code = is_amount ? TCODE_GROWTH : settings->default_code;
    const bool lacks_log = *code && tcode_takes_log(*code) && !is_positive(&entry->levels, periods);
    if (settings->guess_recipes && !is_amount && (!*code || lacks_log)) {
        *code = form_guess_code(&entry->levels);
        if (time_series_first_period(&entry->levels) <= time_series_last_period(&entry->levels))
            names_add(&chosen->guessed[*code], entry_name(entry));
    } else if (lacks_log) {
        *code = tcode_without_log(*code);
        if (entry->recipe.form || !entry->guess) /* or else it has a better note */
            names_add(&chosen->unlogged, entry_name(entry));
    }
}

static void note_codes(Chosen *chosen, Names *notes)
{
    static const char cure[] = "give other codes with --codes or --series";
    notes_list(notes, "not always positive, so the default code takes no log", &chosen->unlogged,
               cure);
    notes_list_all(notes, "guessed to keep to a mean, and left as they are (code 1)",
                   &chosen->guessed[TCODE_LEVEL], cure);
    notes_list_all(notes, "guessed to be rates, or not always positive, and differenced (code 2)",
                   &chosen->guessed[TCODE_DIFFERENCE], cure);
    notes_list_all(notes, "guessed to be levels, and turned into growth (code 5)",
                   &chosen->guessed[TCODE_GROWTH], cure);
}

/* Those that are left once the series is transformed. */
static int count_values(const Entry *entry, Periods periods)
{
    const TimeSeries *levels = &entry->levels;
    const bool as_it_is = !entry->recipe.tcode || form_is_growth(entry->recipe.form);
    const int lags = as_it_is ? 0 : tcode_lags(entry->recipe.tcode);
    const int span = entry->recipe.yearly ? levels->frequency : 1;
    int count = 0;
    for (int period = periods.first; period <= periods.last; period++) {
        bool known = true;
        for (int lag = 0; lag <= lags; lag++)
            known = known && !isnan(time_series_level(levels, period - lag * span));
        count += known;
    }
    return count;
}

static bool is_too_short(const Entry *entry, Periods periods, int values)
{
    if (entry->named)
        return values < 2 && (entry->recipe.optional || entry->input->as_of);
    return values < 2 || (values < FEW_VALUES && 4 * values < periods.last - periods.first + 1);
}

static bool check_codes(const SeriesList *list, Error *error)
{
    const Entry *bare = NULL;
    int n_bare = 0;
    for (int k = list->count - 1; k >= 0; k--)
        if (!list->entries[k].recipe.tcode) {
            bare = &list->entries[k];
            n_bare++;
        }
    if (!bare)
        return true;
    if (n_bare > 1 && n_bare == list->count)
        return FAIL(error,
                    "%s: has no transformation codes; add --guess-recipes to judge each series "
                    "by its values, or --default-code 5 to turn all into growth rates (2 for "
                    "changes, 1 for none), or give a code for each series, in a row \"Transform:\" "
                    "under the header or with --codes FILE",
                    bare->input->sheet->name);
    if (bare->guess) {
        char *flag = recipe_flag(entry_name(bare), bare->guess);
        error_set(error,
                  "has no transformation code, and is plainly no level; give %s, or "
                  "--guess-recipes",
                  flag);
        free(flag);
    } else {
        error_set(error,
                  "has no transformation code; give the like of --series '%s=dlog', "
                  "--guess-recipes or --default-code 5 "
                  "for all that have none, or --codes FILE",
                  entry_name(bare));
    }
    return entry_blame(bare, error);
}

bool screening_apply(SeriesList *list, const Sample *sample, const TransformSettings *settings,
                     Names *notes, Error *error)
{
    const char *file = list->entries->input->sheet->name;
    Chosen chosen = {0};
    Names left_out = {0};
    int kept = 0;
    for (int k = 0; k < list->count; k++) {
        Entry entry = list->entries[k];
        const Periods periods = periods_in(sample, &entry.levels);
        choose_code(&entry, periods, settings, &chosen);
        const int values = count_values(&entry, periods);
        if (is_too_short(&entry, periods, values)) {
            notes_add(&left_out, "%s (%d)", entry_name(&entry), values);
            time_series_free(&entry.levels);
        } else {
            list->entries[kept++] = entry;
        }
    }
    list->count = kept;
    note_codes(&chosen, notes);
    notes_list(notes, "left out, with too few values in the sample once transformed", &left_out,
               "name a series with --series to keep it");
    if (kept == 0)
        return FAIL(error,
                    "%s: no series has enough values in the sample; check the file, --start and "
                    "--end",
                    file);
    return check_codes(list, error);
}
