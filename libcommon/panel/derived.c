#include "panel/derived.h"

#include "base/memory.h"
#include "panel/notes.h"
#include "panel/tcode.h"

#include <stdlib.h>

static void make_sheet(Derived *derived, int n_rows)
{
    sheet_free(derived->sheet);
    derived->input.sheet = derived->sheet = sheet_new("--derive", n_rows, 1);
    names_add(&derived->sheet->series, derived->formula.name);
    derived->sheet->heading->description = memory_format("%s", derived->formula.description);
    derived->sheet->tcode[0] = TCODE_LEVEL;
}

bool derived_read(Derived *derived, const char *text, const TransformInput *first, Error *error)
{
    *derived = (Derived){.input = {.vintage = first->vintage, .as_of = first->as_of}};
    if (!formula_parse(&derived->formula, text, error))
        return FAIL_IN(error, "--derive %.200s", text);
    make_sheet(derived, 0);
    return true;
}

void derived_free(Derived *derived)
{
    formula_free(&derived->formula);
    sheet_free(derived->sheet);
}

bool derived_compute(Derived *derived, const TimeSeries *ingredients, Names *notes, Error *error)
{
    const Formula *formula = &derived->formula;
    const Names *names = &formula->ingredients;
    const int frequency = derived->input.frequency = ingredients->frequency;
    int first = ingredients->first, end = first + 1;
    for (int i = 0; i < names->count; i++) {
        const TimeSeries *levels = &ingredients[i];
        if (levels->frequency != frequency)
            return FAIL(error,
                        "%s and %s are published at different frequencies; use series of one",
                        names->items[0], names->items[i]);
        first = levels->first < first ? levels->first : first;
        end = levels->first + levels->count > end ? levels->first + levels->count : end;
    }
    const int count = end - first;
    double *values = NEW(double, (size_t)names->count *count);
    for (int i = 0; i < names->count; i++)
        for (int t = 0; t < count; t++)
            values[i * count + t] = time_series_level(&ingredients[i], first + t);
    int n_undefined;
    double *result = formula_apply(formula, values, count, frequency, &n_undefined);
    make_sheet(derived, count);
    for (int t = 0; t < count; t++) {
        derived->sheet->day[t] = period_last_day(frequency, first + t);
        derived->sheet->value[t] = result[t];
    }
    if (n_undefined)
        notes_add(notes,
                  "%s is missing where its formula divides by 0 or takes a log of 0 or less, "
                  "which happens %d time%s; check --derive",
                  formula->name, n_undefined, n_undefined == 1 ? "" : "s");
    free(result);
    free(values);
    return true;
}
