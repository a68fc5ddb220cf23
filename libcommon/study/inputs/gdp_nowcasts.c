/* The real-time study with GDP added, from vintages of FRED-QD or from one file. */
#include "base/note.h"
#include "io/month.h"
#include "io/settings_merge.h"
#include "panel/calendar.h"
#include "panel/frequency.h"
#include "panel/recipe.h"
#include "panel/series.h"
#include "study/inputs/indicators.h"
#include "study/inputs/vintages.h"
#include "study/kinds.h"
#include "study/stage_lists.h"

#include <stdlib.h>
#include <string.h>

/* Months from a quarter's last to the vintage by which the next quarter has surely come out. */
enum { MONTHS_TO_NEXT_RELEASE = 5 };

/* Gives each vintage the newest of FRED-QD that is not later, as gdp/2020-05.csv. */
static bool place_quarterly(Plan *plan, const Archive *archive, const Names *vintages, Error *error)
{
    Listing listing = archive_list(archive, DATABASE_QUARTERLY);
    const bool unfetched = plan->request->make.dry_run && !*plan->variables->gdp;
    bool ok = true;
    for (int v = 0; ok && v < vintages->count; v++) {
        const char *vintage = vintages->items[v];
        Vintage date;
        (void)vintage_read_bound(vintage, &date);
        const int found = listing_newest_until(&listing, date);
        ok =
            found >= 0 || unfetched ||
            FAIL(error,
                 "GDP=%s has no FRED-QD vintage up to %s; add one, named as qd-%s.csv, or give one "
                 "file of GDP",
                 archive->path, vintage, vintage);
        if (found < 0)
            continue;
        if (listing.vintages[found].month < date.month - (date.day_of_month > 0) && !unfetched)
            note_print("%s has no FRED-QD vintage %s, so its GDP is stale: that of %s",
                       archive->path, vintage, listing.files.items[found]);
        plan_place(plan, arena_format(plan->arena, "gdp/%s.csv", vintage),
                   archive_read(archive, listing.files.items[found]));
    }
    listing_free(&listing);
    return ok;
}

static void describe_file(const char *path, const Sources *sources)
{
    const Sheet *sheet = sources->items[sources->count - 1].sheet;
    if (sources->inputs[sources->count - 1].is_later)
        note_print("%s holds one set of values: each quarter enters when published, but as later "
                   "revised",
                   path);
    const int day = sheet->day[sheet_last_filled_row(sheet)];
    const int end = calendar_month_of(period_last_day(QUARTERLY, period_of(QUARTERLY, day)));
    if (sources->vintage.month - end >= MONTHS_TO_NEXT_RELEASE)
        note_print("%s is stale for vintage %s: its last quarter ends in %s", path,
                   vintage_text(sources->vintage).text, month_text(end).text);
}

/*
 * The series to take from the file of GDP: the targets that only it has; or else the one that the
 * preset names, its only one, or one with the name of a default target.
 */
static Names choose_series(Plan *plan, const char *usual, const Sources *sources)
{
    Names chosen = {0};
    const Names *targets = &plan_command(plan, "pattern")->tool->settings.selection.target;
    const Names *monthly = sources ? &sources->items[0].sheet->series : NULL;
    const Names *offered = sources ? &sources->items[sources->count - 1].sheet->series : NULL;
    for (int i = 0; sources && i < targets->count; i++) {
        char *name = arena_format(plan->arena, "%s", targets->items[i]);
        (void)series_strip_optional(name);
        if (series_find(offered, name) >= 0 && series_find(monthly, name) < 0)
            names_add(&chosen, name);
    }
    if (chosen.count)
        return chosen;
    const bool as_usual = !sources || series_find(offered, usual) >= 0;
    const int found = as_usual ? -1 : offered->count == 1 ? 0 : targets_find_default(offered);
    names_add(&chosen, found < 0 ? usual : offered->items[found]);
    return chosen;
}

/* Whether `series` is the first target, and by its name is GDP. */
static bool leads_as_gdp(Plan *plan, const char *series)
{
    const Names *targets = &plan_command(plan, "pattern")->tool->settings.selection.target;
    char *first = arena_format(plan->arena, "%s", targets->count ? targets->items[0] : series);
    (void)series_strip_optional(first);
    return series_names_match(first, series) && targets_find_default(&NAMES(series)) >= 0;
}

/*
 * The preset's one recipe says how GDP enters, unless the user has a recipe for it. `is_usual` is
 * whether the first target is GDP, by that recipe.
 */
static bool add_to_transform(Plan *plan, const char *file, const Sources *sources, bool *is_usual,
                             Error *error)
{
    json_t *preset = json_object();
    const char *path =
        arena_format(plan->arena, "%s/presets/gdp-nowcasts.json", plan->variables->pipelines);
    const bool read = settings_merge(preset, path, error);
    const char *recipe =
        json_string_value(json_array_get(settings_get(preset, "transform.series"), 0));
    const char *how = recipe ? strchr(recipe, '=') : NULL;
    if (how) {
        Command *transform = plan_command(plan, "transform");
        stage_list_add(transform, "transform.add", file);
        Names series = choose_series(
            plan, arena_format(plan->arena, "%.*s", (int)(how - recipe), recipe), sources);
        for (int i = 0; i < series.count; i++) {
            const char *name = series.items[i];
            if (recipes_name_any(stage_list(transform, "transform.series"), &NAMES(name)))
                continue;
            stage_list_add(transform, "transform.series",
                           arena_format(plan->arena, "%s%s", name, how));
            *is_usual |= leads_as_gdp(plan, name);
        }
        names_free(&series);
    }
    json_decref(preset);
    return read && (how || FAIL(error, "%s: has no recipe for GDP; install ragged again", path));
}

static bool add_gdp(Plan *plan, const Names *vintages, bool *is_usual, Error *error)
{
    const char *file = plan->variables->gdp, *sample = file;
    const bool one_file = *file && !archive_is_named(file);
    if (!one_file) {
        Archive archive;
        const bool ok = vintages_open(plan, "GDP", file, DATABASE_QUARTERLY, &archive, error) &&
                        place_quarterly(plan, &archive, vintages, error);
        archive_close(&archive);
        if (!ok)
            return false;
        file = arena_format(plan->arena, "%s/gdp/{vintage}.csv", plan->outline.out);
        sample = plan_scratch_copy(
            plan, arena_format(plan->arena, "gdp/%s.csv", vintages->items[vintages->count - 1]));
    }
    /* What cannot be read here is for transform to explain. */
    Sources sources = {0};
    const bool read = sample && vintages_peek(plan, vintages, sample, &sources);
    if (read && one_file)
        describe_file(file, &sources);
    const bool ok = add_to_transform(plan, file, read ? &sources : NULL, is_usual, error);
    sources_free(&sources);
    return ok;
}

bool inputs_of_gdp_nowcasts(Plan *plan, Error *error)
{
    Names vintages = {0};
    bool is_usual = false;
    const bool ok = variable_check_path("GDP", &plan->variables->gdp, plan->arena, error) &&
                    vintages_place(plan, &vintages, error) &&
                    add_gdp(plan, &vintages, &is_usual, error) &&
                    indicators_add(plan, &vintages, is_usual, error) &&
                    vintages_plan_runs(plan, &vintages, true, error);
    names_free(&vintages);
    return ok;
}
