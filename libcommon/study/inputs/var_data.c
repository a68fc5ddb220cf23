/* The data of the VAR's applications. The first file sets the calendar. */
#include "base/note.h"
#include "io/file.h"
#include "panel/recipe.h"
#include "study/inputs/vintages.h"
#include "study/kinds.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STALE_DAYS = 31, SECONDS_A_DAY = 86400 };

static bool list_series(Plan *plan, Names *names, Error *error)
{
    Names recipes = {0};
    (void)settings_names(settings_get(plan->settings, "transform.series"), &recipes);
    bool ok =
        recipes.count || FAIL(error, "CONFIG=%s lists no series; give them in transform.series",
                              plan->variables->config);
    for (int i = 0; ok && i < recipes.count; i++) {
        Recipe recipe;
        ok = recipe_parse(recipes.items[i], &recipe, error);
        if (ok)
            names_add(names, recipe.name);
        free(recipe.name);
    }
    names_free(&recipes);
    return ok;
}

static const char *series_folder(Plan *plan)
{
    const Variables *variables = plan->variables;
    return *variables->data ? variables->data
                            : arena_format(plan->arena, "%s/series", variables->raw);
}

static bool fetch_series(Plan *plan, const Names *names, Error *error)
{
    Names arguments = {0};
    names_extend(&arguments, &NAMES(plan->variables->fred_series_url, series_folder(plan)));
    names_extend(&arguments, names);
    const bool ok = plan_fetch(plan, "fetch-series", &arguments, error);
    names_free(&arguments);
    return ok;
}

static const char *joined(Plan *plan, const Names *names)
{
    return arena_adopt(plan->arena, names_join(names, " "));
}

/* Each series of the settings is a file NAME.csv. */
static bool add_single_series(Plan *plan, Error *error)
{
    const bool fetched = !*plan->variables->data;
    const char *folder = series_folder(plan);
    Names names = {0}, files = {0}, absent = {0}, stale = {0};
    bool ok = list_series(plan, &names, error) && (!fetched || fetch_series(plan, &names, error));
    for (int i = 0; ok && i < names.count; i++) {
        const char *path = arena_format(plan->arena, "%s/%s.csv", folder, names.items[i]);
        const bool present = file_is_regular(path);
        if (present || (fetched && plan->request->make.dry_run))
            names_add(&files, path);
        else
            names_add(&absent, names.items[i]);
        if (present && fetched && (double)time(NULL) - file_time(path) > STALE_DAYS * SECONDS_A_DAY)
            names_add(&stale, basename(path));
        ok = files.count ||
             FAIL(error, "DATA=%s has no %s.csv, which sets the calendar; download it from FRED",
                  folder, names.items[0]);
    }
    if (ok && absent.count)
        note_print("%s has %d of the %d series; absent: %s", folder, files.count, names.count,
                   joined(plan, &absent));
    if (ok && stale.count)
        note_print("%s: fetched over %d days ago; delete to fetch again: %s", folder, STALE_DAYS,
                   joined(plan, &stale));
    if (ok)
        plan_add_files(plan, &files);
    names_free(&stale);
    names_free(&absent);
    names_free(&files);
    names_free(&names);
    return ok;
}

/* The indexes to set beside weekly GDP. They are optional, and never fetched. */
static bool add_indexes(Plan *plan, Error *error)
{
    const char *given = plan->variables->indexes;
    const Names known = NAMES("ADS", "WEI");
    Names files = {0};
    for (int i = 0; i < known.count; i++) {
        const char *path = arena_format(plan->arena, "%s/%s.csv",
                                        *given ? given : series_folder(plan), known.items[i]);
        if (file_is_regular(path))
            names_add(&files, path);
    }
    plan_record_files(plan, "indexes", &files);
    Names flags = {0};
    for (int i = 0; i < files.count; i++)
        names_extend(&flags, &NAMES("--index", files.items[i]));
    plan_assign_words(plan, "index_flags", &flags);
    const bool ok =
        files.count || !*given ||
        FAIL(error, "INDEXES=%s has neither ADS.csv nor WEI.csv; give the folder that holds them",
             given);
    names_free(&flags);
    names_free(&files);
    return ok;
}

bool inputs_of_weekly_gdp(Plan *plan, Error *error)
{
    Variables *variables = plan->variables;
    names_add(&plan->outline.runs, ".");
    return variable_check_path("DATA", &variables->data, plan->arena, error) &&
           variable_check_path("INDEXES", &variables->indexes, plan->arena, error) &&
           add_single_series(plan, error) && add_indexes(plan, error);
}

/* The paper's size: 16 weekly, 5 monthly and 1 quarterly series over 500 weeks. */
bool inputs_of_simulated_gdp(Plan *plan, Error *error)
{
    Names flags = {0};
    names_split(&flags,
                "--model var --weekly 16 --monthly 5 --quarterly 1 --periods 500 --lags 4 "
                "--volatility-sd 0.02",
                " ");
    if (*plan->variables->seed)
        names_extend(&flags, &NAMES("--seed", plan->variables->seed));
    const bool ok = plan_simulate(plan, &flags, "", error) != NULL;
    names_free(&flags);
    names_add(&plan->outline.runs, ".");
    return ok;
}

/* The newest vintage of a database in DATA; without DATA, that of TO. */
static bool find_vintage(Plan *plan, Database database, Vintage wanted, Names *vintages,
                         Names *files, Error *error)
{
    const Variables *variables = plan->variables;
    const bool fetched = !*variables->data;
    Archive archive;
    bool ok = vintages_open(plan, "DATA", variables->data, database, &archive, error);
    Listing listing = archive_list(&archive, database);
    const int at = listing_newest_until(&listing, wanted);
    ok = ok && (at >= 0 || (fetched && plan->request->make.dry_run) ||
                FAIL(error, "DATA=%s has no FRED-QD vintage; add one, named as qd-2025-10.csv",
                     archive.path));
    names_add(vintages, at < 0 ? variables->to : vintage_text(listing.vintages[at]).text);
    names_take(files, memory_format("%s/%s", archive.path,
                                    at < 0 ? "unfetched.csv" : listing.files.items[at]));
    listing_free(&listing);
    archive_close(&archive);
    return ok;
}

static bool has_monthly_vintages(const char *folder)
{
    Archive archive;
    (void)archive_open(&archive, folder);
    Listing listing = archive_list(&archive, DATABASE_MONTHLY);
    const bool found = listing.files.count > 0;
    listing_free(&listing);
    archive_close(&archive);
    return found;
}

/* A vintage each of FRED-MD and FRED-QD, or else DATA's single series. */
bool inputs_of_monthly_gdp(Plan *plan, Error *error)
{
    Variables *variables = plan->variables;
    names_add(&plan->outline.runs, ".");
    if (!variable_check_path("DATA", &variables->data, plan->arena, error))
        return false;
    Vintage wanted = {0};
    if (!*variables->data && !vintage_read_bound(variables->to, &wanted))
        return FAIL(error, "TO=%s is not a vintage; write TO=2025-10 or TO=latest", variables->to);
    if (*variables->data && !file_is_folder(variables->data))
        return FAIL(error, "DATA=%s is not a folder; give the one that holds the CSV files",
                    variables->data);
    if (*variables->data && !has_monthly_vintages(variables->data))
        return add_single_series(plan, error);
    variables->from = variables->to;
    Names vintages = {0}, files = {0};
    const bool ok = find_vintage(plan, DATABASE_MONTHLY, wanted, &vintages, &files, error) &&
                    find_vintage(plan, DATABASE_QUARTERLY, wanted, &vintages, &files, error);
    if (ok) {
        note_print("using %s and %s", files.items[0], files.items[1]);
        if (strcmp(vintages.items[0], vintages.items[1]) != 0)
            note_print("one of them is stale: FRED-MD is of %s, and FRED-QD of %s",
                       vintages.items[0], vintages.items[1]);
        plan_add_files(plan, &files);
    }
    names_free(&vintages);
    names_free(&files);
    return ok;
}
