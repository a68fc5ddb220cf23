/*
 * The runs of `update`. FOLDER holds a fit, and a folder for each vintage since, beginning with the
 * fit's own. A vintage that has its rows of the history is never made again.
 */
#include "study/inputs/update.h"

#include "base/note.h"
#include "io/file.h"
#include "io/limits.h"
#include "io/origin.h"
#include "results/outlook/threshold.h"
#include "study/inputs/vintages.h"
#include "study/kinds.h"
#include "study/shared_settings.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ROWS "unbalanced/history.csv"

static const char *path_of(Plan *plan, const char *folder, const char *name)
{
    return arena_adopt(plan->arena, outline_path(&plan->outline, folder, name));
}

static Vintage vintage_named(const char *text)
{
    Vintage vintage = {0};
    (void)vintage_parse(text, &vintage);
    return vintage;
}

static int by_day(const void *a, const void *b)
{
    return vintage_compare(vintage_named(*(char *const *)a), vintage_named(*(char *const *)b));
}

static Names list_finished(const char *folder, Arena *arena)
{
    Names folders = {0}, finished = {0};
    (void)file_list(folder, "[0-9]*", &folders);
    for (int i = 0; i < folders.count; i++)
        if (vintage_named(folders.items[i]).month &&
            file_is_regular(arena_format(arena, "%s/%s/" ROWS, folder, folders.items[i])))
            names_add(&finished, folders.items[i]);
    if (finished.count)
        qsort(finished.items, finished.count, sizeof *finished.items, by_day);
    names_free(&folders);
    return finished;
}

LatestDraws update_find_latest(const char *folder, Arena *arena)
{
    const char *first = arena_format(arena, "%s/posterior.h5", folder);
    LatestDraws latest = {first, first};
    Names finished = list_finished(folder, arena);
    for (int i = 0; i < finished.count; i++) {
        const char *refit =
            arena_format(arena, "%s/%s/fit/posterior.h5", folder, finished.items[i]);
        latest.fit = file_is_regular(refit) ? refit : latest.fit;
        latest.run =
            arena_format(arena, "%s/%s/unbalanced/posterior.h5", folder, finished.items[i]);
    }
    names_free(&finished);
    return latest;
}

/* Each run is an update of its own vintage's fit, if that has one, or else of the last before. */
static void add_run(Plan *plan, const char *vintage, bool has_fit)
{
    Outline *outline = &plan->outline;
    const char *last = outline->fits.count ? outline->fits.items[outline->fits.count - 1] : ".";
    names_take(&outline->fits,
               has_fit ? memory_format("%s/fit", vintage) : memory_format("%s", last));
    names_take(&outline->runs, memory_format("%s/unbalanced", vintage));
    names_add(&outline->writes, vintage);
}

static bool place_copy(Plan *plan, const char *from, const char *folder, const char *name,
                       Error *error)
{
    Text content;
    const bool ok = text_read(&content, path_of(plan, ".", from), LIMIT_TEXT_BYTES, error);
    plan_place(plan, arena_format(plan->arena, "%s/%s", folder, name), content);
    return ok;
}

/*
 * A fit that was given no vintage is of the month after its data, whose last day may be yet to
 * come. It is then dated by the day on which it was made, or else by the day before the update.
 */
static bool date_fit(Plan *plan, Vintage update, Vintage *fitted, Error *error)
{
    const char *path = path_of(plan, ".", "posterior.h5");
    Store *store = store_open(path, error);
    if (!store)
        return false;
    *fitted = vintage_named(arena_adopt(plan->arena, origin_vintage(store)));
    store_close(store);
    const bool open = !fitted->month ||
                      (!fitted->day_of_month && update.day_of_month &&
                       vintage_compare(*fitted, update) >= 0 && fitted->month <= update.month + 1);
    if (!open)
        return vintage_compare(*fitted, update) < 0 ||
               FAIL(error, "%s is a fit of vintage %s; give a later --vintage than %s",
                    plan->outline.out, vintage_text(*fitted).text, vintage_text(update).text);
    const Vintage made = vintage_at((time_t)file_time(path));
    *fitted = vintage_compare(made, update) < 0 ? made : vintage_of_day(vintage_day(update) - 1);
    note_print("the fit names no day, so its row of the history is dated %s",
               vintage_text(*fitted).text);
    return true;
}

/* The fit's own vintage is updated too, with its own data, so that the first change has no noise.
 */
static bool add_origin(Plan *plan, Vintage update, Error *error)
{
    Vintage fitted;
    if (!date_fit(plan, update, &fitted, error))
        return false;
    const char *vintage = arena_format(plan->arena, "%s", vintage_text(fitted).text);
    add_run(plan, vintage, false);
    plan_assign(plan, "ORIGIN", vintage);
    return place_copy(plan, "panel.h5", vintage, "panel.h5", error) &&
           (!file_exists_in(plan->outline.out, "report.html") ||
            place_copy(plan, "report.html", vintage, "report.html", error));
}

/* The files and the flags that say what a vintage knows. */
static char *describe_data(Plan *plan)
{
    Names lines = {0}, files = {0};
    names_add(&files, plan->source);
    const Names stages = NAMES("transform", "pattern");
    for (int i = 0; i < stages.count; i++)
        command_list_files(plan_command(plan, stages.items[i]), &files);
    for (int i = 0; i < files.count; i++)
        names_take(&lines, fingerprint_file(files.items[i]));
    names_extend(&lines, &plan_command(plan, "pattern")->words);
    names_extend(&lines, &plan_command(plan, "transform")->words);
    char *text = names_join(&lines, "\n");
    names_free(&files);
    names_free(&lines);
    return text;
}

/* `again` says that it is the last of the history already. */
static bool add_new(Plan *plan, const char *vintage, bool again, Error *error)
{
    const char *record = arena_format(plan->arena, RECORDS "/" UPDATE_RECORD "%s", vintage);
    char *data = describe_data(plan);
    plan_place(plan, record, (Text){.bytes = data, .size = strlen(data)});
    if (again && !file_holds(path_of(plan, ".", record), data, strlen(data)))
        return FAIL(
            error,
            "%s is of other files or flags, and is not overwritten; give a later --vintage, "
            "or remove that folder",
            path_of(plan, ".", vintage));
    const double refitted = file_time(path_of(plan, vintage, "fit/posterior.h5"));
    const bool has_fit = refitted && refitted <= file_time(path_of(plan, vintage, ROWS));
    const bool refits = plan->request->desk.refit && !has_fit;
    const Names *fits = &plan->outline.fits;
    if (refits)
        plan_assign(plan, "LAST_FIT", fits->count ? fits->items[fits->count - 1] : ".");
    add_run(plan, vintage, refits || has_fit);
    plan->outline.frozen += again && !refits;
    return !(again && refits) || place_copy(plan, arena_format(plan->arena, "%s/" ROWS, vintage),
                                            vintage, "history-before-refit.csv", error);
}

/* Keeps to its series, so that a vintage without the target gets no rows, rather than all. */
static bool follow_fit(Plan *plan, Error *error)
{
    Store *store = store_open(path_of(plan, ".", "posterior.h5"), error);
    Panel *panel = store ? panel_read(store, error) : NULL;
    if (panel && targets_read(panel, store).count)
        names_add(&plan_command(plan, "history")->added, "--targets-only");
    const Names *asked = &plan_command(plan, "outlook")->tool->settings.outlook.thresholds;
    const bool ok = panel && (plan->request->desk.refit || thresholds_check(asked, panel, error));
    store_close(store);
    panel_free(panel);
    return ok;
}

static Vintage choose_vintage(Plan *plan)
{
    Command *transform = plan_command(plan, "transform");
    Vintage vintage = transform->tool->settings.source.vintage;
    if (vintage.month)
        return vintage;
    vintage = vintage_name_parse(plan->source).vintage;
    vintage = vintage.month ? vintage : vintage_at(time(NULL));
    names_extend(&transform->added, &NAMES("--vintage", vintage_text(vintage).text));
    return vintage;
}

bool inputs_of_update(Plan *plan, Error *error)
{
    if (!plan_take_files(plan, &plan->request->files, error) ||
        !shared_settings_complete(plan, error) || !follow_fit(plan, error))
        return false;
    /* The figures in PDF would be a fifth of an update's time. */
    if (!command_has_flag(plan_command(plan, "report"), "no-without-pdf"))
        names_add(&plan_command(plan, "report")->added, "--without-pdf");
    const Vintage vintage = choose_vintage(plan);
    Names finished = list_finished(plan->outline.out, plan->arena);
    const char *last = finished.count ? finished.items[finished.count - 1] : "";
    const int order = vintage_compare(vintage, vintage_named(last));
    bool ok =
        order >= 0 || FAIL(error, "%s is at vintage %s already; give a later --vintage than %s",
                           plan->outline.out, last, vintage_text(vintage).text);
    for (int i = 0; i < finished.count - (order == 0); i++)
        add_run(plan, finished.items[i],
                file_is_regular(path_of(plan, finished.items[i], "fit/posterior.h5")));
    plan->outline.frozen = plan->outline.runs.count;
    ok = ok && (finished.count || add_origin(plan, vintage, error)) &&
         add_new(plan, order == 0 ? last : vintage_text(vintage).text, order == 0, error);
    names_free(&finished);
    return ok;
}
