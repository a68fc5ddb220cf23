#include "panel/forms.h"

#include "base/memory.h"
#include "panel/form_guess.h"
#include "panel/notes.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

static const char *const FORM_WORDS[] = {
    [FORM_GROWTH] = "per cent changes",
    [FORM_ANNUALISED_GROWTH] = "per cent changes at an annual rate",
    [FORM_YEARLY_GROWTH] = "per cent changes on a year before",
    [FORM_YEAR_TO_DATE] = "sums from January",
};

static bool is_finer(const Entry *entry)
{
    return entry->frequencies.published > entry->levels.frequency;
}

/*
 * Growth in levels is right as it is, unless it is to be aggregated. A user's recipe is doubted
 * only then, and a code from a file is, besides, for sums.
 */
static bool would_misread(const Entry *entry, Form guess, int calendar, int default_code)
{
    const int stated = entry->recipe.tcode;
    const int given = stated ? stated : entry->input->sheet->tcode[entry->column];
    if (guess == FORM_YEAR_TO_DATE)
        return !stated;
    if ((given ? given : default_code) == TCODE_LEVEL)
        return entry->levels.frequency < calendar;
    return !stated;
}

static Form guess_form(const Entry *entry, int calendar, int default_code)
{
    if (entry->recipe.form || entry->is_known || entry->suspects || is_finer(entry))
        return FORM_LEVEL;
    const char *description = entry->input->sheet->heading[entry->column].description;
    char *words = memory_format("%s %s", entry_name(entry), description ? description : "");
    const Form guess = form_guess(&entry->levels, words);
    free(words);
    return would_misread(entry, guess, calendar, default_code) ? guess : FORM_LEVEL;
}

static void note_guesses(const SeriesList *list, Form form, bool adopted, Names *notes)
{
    Names items = {0};
    const Entry *example = NULL;
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++)
        if (entry->guess == form && (entry->recipe.form == form) == adopted) {
            names_add(&items, entry_name(entry));
            if (!example || (example->recipe.tcode && !entry->recipe.tcode))
                example = entry;
        }
    if (!example)
        return;
    char *flag = recipe_flag(entry_name(example), form);
    char *text = memory_format(adopted ? "taken as %s" : "taken as levels, but plainly %s",
                               FORM_WORDS[form]);
    char *cure = adopted ? memory_format("if one is not, give its recipe with --series")
                 : example->recipe.tcode ? memory_format("give %s instead", flag)
                 : items.count == 1
                     ? memory_format("give %s, or --guess-recipes", flag)
                     : memory_format("give --guess-recipes, or for each the like of %s", flag);
    notes_list_all(notes, text, &items, cure);
    free(flag);
    free(text);
    free(cure);
}

/* Where January is published only with February, February's amount is the mean of the two. */
static void take_amounts(TimeSeries *levels)
{
    for (int k = levels->count - 1; k >= 0; k--) {
        const int period = levels->first + k, in_year = period % levels->frequency;
        const double before = time_series_level(levels, period - 1);
        if (in_year == 1 && levels->frequency == MONTHLY && isnan(before))
            levels->level[k] /= 2;
        else if (in_year > 0)
            levels->level[k] -= before;
    }
}

static bool check_frequency(const Entry *entry, Error *error)
{
    if (entry->recipe.form == FORM_YEAR_TO_DATE && entry->frequencies.published > MONTHLY)
        error_set(error, "is neither monthly nor quarterly, as year-to-date needs; give each "
                         "period's own amount");
    else if (entry->recipe.form && entry->recipe.form != FORM_YEARLY_GROWTH && is_finer(entry))
        error_set(error,
                  "is published more often than the calendar, and %s cannot be averaged; give its "
                  "levels, or make its frequency the calendar's",
                  FORM_WORDS[entry->recipe.form]);
    else
        return true;
    return entry_blame(entry, error);
}

bool forms_apply(SeriesList *list, int calendar, const TransformSettings *settings, Names *notes,
                 Error *error)
{
    for (Entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        entry->guess = guess_form(entry, calendar, settings->default_code);
        if (entry->guess && settings->guess_recipes && !entry->recipe.tcode)
            recipe_set_form(&entry->recipe, entry->guess);
        if (!check_frequency(entry, error))
            return false;
        if (entry->recipe.form == FORM_YEAR_TO_DATE)
            take_amounts(&entry->levels);
    }
    for (Form form = FORM_GROWTH; form <= FORM_YEAR_TO_DATE; form++) {
        note_guesses(list, form, true, notes);
        note_guesses(list, form, false, notes);
    }
    return true;
}
