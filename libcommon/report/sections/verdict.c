/* Who has forecast the target better, in a sentence. */
#include "base/include_file.h"
#include "report/sections/sections.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lines of a short name, a comma, and the name as a sentence has it. */
INCLUDE_FILE(known_forecasters, "pipelines/presets/forecasters.csv");

/* A heading such as "nyfed-weekly" is also known, and is kept in brackets. */
static Phrase in_sentence(const char *name)
{
    for (const char *line = known_forecasters; *line; line = strchr(line, '\n') + 1) {
        const size_t key = strcspn(line, ",");
        const int length = (int)strcspn(line + key + 1, "\n");
        if (strncasecmp(name, line, key) != 0 || isalnum((unsigned char)name[key]))
            continue;
        return name[key] ? phrase("%.*s (%s)", length, line + key + 1, phrase_short(name, 60).text)
                         : phrase("%.*s", length, line + key + 1);
    }
    return phrase_short(name, 80);
}

Phrase forecaster_name(Slice slice, int method)
{
    const char *name = slice.scores->methods.items[method];
    if (method == SCORE_MODEL)
        return phrase("This model");
    const Phrase full = in_sentence(name);
    const bool known = strcmp(full.text, phrase_short(name, 80).text) != 0;
    return known && islower((unsigned char)*full.text) ? phrase("%s", strchr(full.text, ' ') + 1)
                                                       : full;
}

typedef enum { BETTER, LEVEL, WORSE, N_STANDINGS } Standing;

/* Root mean squared errors within 3% of each other count as level. */
static Standing standing_against(Slice slice, int method)
{
    const double ratio =
        slice_measure(slice, method, PERIOD_MODEL_RMSE) / slice_measure(slice, method, PERIOD_RMSE);
    return ratio < 0.97 ? BETTER : ratio > 1.03 ? WORSE : LEVEL;
}

static void print_standings(Page *page, Slice slice)
{
    static const char *const WORDS[N_STANDINGS] = {"more accurate than", "about as accurate as",
                                                   "less accurate than"};
    Names rivals[N_STANDINGS] = {0}, clear = {0};
    int judged = 0, tested = 0;
    for (int method = SCORE_MODEL + 1; method < slice.scores->methods.count; method++) {
        if (slice_count(slice, method) == 0)
            continue;
        const Phrase name = in_sentence(slice.scores->methods.items[method]);
        const double p = slice_measure(slice, method, PERIOD_DM_P);
        names_add(&rivals[standing_against(slice, method)], name.text);
        if (p < 0.05)
            names_add(&clear, name.text);
        tested += !isnan(p);
        judged++;
    }
    for (int standing = 0, said = 0; standing < N_STANDINGS; standing++) {
        char *list = prose_list(&rivals[standing]);
        if (*list)
            page_print(page, "%s<b>%s</b> %s", said++ ? ", and " : "", WORDS[standing], list);
        free(list);
        names_free(&rivals[standing]);
    }
    char *list = prose_list(&clear);
    if (judged == 0)
        page_print(page, "compared with no other forecaster.");
    else if (tested == 0)
        page_print(page, ". That is too few to test.");
    else if (clear.count == 0)
        page_print(page, ". Chance could explain %s.", judged > 1 ? "each gap" : "the gap");
    else if (clear.count == judged)
        page_print(page, ". Chance is unlikely to explain %s.", judged > 1 ? "any gap" : "the gap");
    else
        page_print(page, ". Chance is unlikely to explain the gap to %s, but could the rest.",
                   list);
    free(list);
    names_free(&clear);
}

void give_standing(Page *page, Slice slice)
{
    const int count = slice_count(slice, SCORE_MODEL);
    const Phrase periods =
        phrase("%d %s%s", count, CADENCES[slice.scores->cadence].period, count > 1 ? "s" : "");
    if (slice.sample == SCORE_ALL_MONTHS)
        page_print(page, "<p class=\"lead\" id=\"verdict\">Over %s, %s, this model was ",
                   periods.text, slice_when(slice).text);
    else
        page_print(page, "<p>Over the %s %s, it was ", periods.text,
                   slice.scores->samples.items[slice.sample]);
    print_standings(page, slice);
    page_print(page, "</p>\n");
}
